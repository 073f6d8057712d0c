"""The deployment files are valid, and each setting, port and path that they name exists."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import yaml

import arctour
from server.tests.grid_map import write_grid

DEPLOY = Path(__file__).parent
DOCKERFILE = (DEPLOY.parent / "Dockerfile").read_text()
KUSTOMIZATIONS = [DEPLOY / "kubernetes/base", *sorted(DEPLOY.glob("kubernetes/overlays/*"))]


def output_of(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def defaults():
    """Each environment variable of the server, with its default if it has one."""
    text = output_of("arctour-server", "--help")
    text = re.sub(r" \[(\S+)\] ", r"=\1", text)  # Newer CLI11 puts a default in brackets.
    flags = re.findall(r"^  --[a-z-]+ [^=\n]*(?:=(\S+) .*)?\(Env:(ARCTOUR_\w+)\)", text, re.M)
    return {name: default for default, name in flags}


@pytest.fixture(scope="module")
def image_ports():
    """The ports that the image listens on, by the name of their setting."""
    return {name: int(port) for name, port in re.findall(r"(\w+)=0\.0\.0\.0:(\d+)", DOCKERFILE)}


@pytest.fixture(scope="module", params=KUSTOMIZATIONS, ids=lambda folder: folder.name)
def manifest(request):
    return output_of("kubectl", "kustomize", request.param)


def resources(manifest, kind):
    return [resource for resource in yaml.safe_load_all(manifest) if resource["kind"] == kind]


def pod_of(manifest):
    """The pod's spec, its one container, and the settings of that."""
    ((deployment,), (config,)) = resources(manifest, "Deployment"), resources(manifest, "ConfigMap")
    pod = deployment["spec"]["template"]["spec"]
    (container,) = pod["containers"]
    assert container["envFrom"] == [{"configMapRef": {"name": config["metadata"]["name"]}}]
    return pod, container, config["data"] | {v["name"]: "" for v in container.get("env", [])}


def test_hadolint_passes():
    output_of("hadolint", DEPLOY.parent / "Dockerfile")


def test_every_setting_that_is_named_exists(defaults):
    files = [path for path in DEPLOY.rglob("*") if path.suffix in (".yaml", ".service")]
    files += [DEPLOY.parent / "Dockerfile", DEPLOY.parent / "docs/deploy.md"]
    named = {name for path in files for name in re.findall(r"ARCTOUR_[A-Z_]+", path.read_text())}
    assert "ARCTOUR_LISTEN" in named
    assert named - defaults.keys() <= {"ARCTOUR_NAME"}  # That one is a placeholder.


def test_the_image_opens_every_default_port(defaults, image_ports):
    listens = {name: value for name, value in defaults.items() if name.endswith("LISTEN")}
    assert image_ports == {name: int(value.split(":")[1]) for name, value in listens.items()}
    exposed = re.search(r"^EXPOSE (.*)", DOCKERFILE, re.M)[1].split()
    assert set(map(int, exposed)) == set(image_ports.values())


def test_compose_names_real_ports_and_files(image_ports):
    config = ["docker-compose", "--file", DEPLOY / "compose.yaml", "config", "--format=json"]
    services = json.loads(output_of(*config))["services"]
    assert {port["target"] for port in services["arctour"]["ports"]} <= set(image_ports.values())
    for service in services.values():
        assert all(port["host_ip"] == "127.0.0.1" for port in service["ports"])
        assert all(Path(v["source"]).exists() for v in service["volumes"] if v["type"] == "bind")
    scraped = f'"arctour:{image_ports["ARCTOUR_ADMIN_LISTEN"]}"'
    assert scraped in (DEPLOY / "prometheus/prometheus.yml").read_text()


def test_compose_prepares_the_map_that_its_server_loads(tmp_path, monkeypatch):
    monkeypatch.setenv("MAP", str(DEPLOY))
    files = [f"--file={DEPLOY / name}" for name in ("compose.yaml", "compose.map.yaml")]
    config = json.loads(output_of("docker-compose", *files, "config", "--format=json"))
    prepare, server = config["services"]["prepare"], config["services"]["arctour"]

    def on_host(service, text):
        """As if each volume were a folder."""
        for volume in service["volumes"]:
            if volume["type"] == "volume" and volume["target"] + "/" in text:
                (tmp_path / volume["source"]).mkdir(exist_ok=True)
                return text.replace(volume["target"], str(tmp_path / volume["source"]))
        return text

    source, *rest = (on_host(prepare, word) for word in prepare["command"])
    assert source in [volume["target"] for volume in prepare["volumes"]]
    output_of(*prepare["entrypoint"], write_grid(tmp_path / "map.osm"), *rest)
    with arctour.local_server(
        "--network", on_host(server, server["environment"]["ARCTOUR_NETWORK"])
    ) as client:
        client.solve([("a", "b", 1), ("b", "a", 1)])


def test_the_kubernetes_schemas_accept_it(manifest, tmp_path):
    (tmp_path / "all.yaml").write_text(manifest)
    report = output_of("kubernetes-validate", "--strict", tmp_path / "all.yaml")
    assert report.count(" passed ") == len(list(yaml.safe_load_all(manifest)))


def test_its_ports_are_the_images(manifest, image_ports):
    _, container, _ = pod_of(manifest)
    ports = {port["name"]: port["containerPort"] for port in container["ports"]}
    assert set(ports.values()) == set(image_ports.values())
    assert ports["admin"] == image_ports["ARCTOUR_ADMIN_LISTEN"]
    for service in resources(manifest, "Service"):
        assert all(ports[port["targetPort"]] == port["port"] for port in service["spec"]["ports"])
    for policy in resources(manifest, "NetworkPolicy"):
        assert all(p["port"] in ports for rule in policy["spec"]["ingress"] for p in rule["ports"])


def test_its_probes_get_an_answer(manifest, admin_get):
    _, container, _ = pod_of(manifest)
    for probe in "startupProbe", "livenessProbe", "readinessProbe":
        assert container[probe]["httpGet"]["port"] == "admin"
        assert admin_get(container[probe]["httpGet"]["path"])


def test_its_files_are_mounted_and_it_has_time_to_stop(manifest):
    pod, container, settings = pod_of(manifest)
    mounts = {mount["mountPath"] for mount in container.get("volumeMounts", [])}
    files = [value for name, value in settings.items() if name.endswith("_FILE")]
    files += re.findall(r"=([^,]+)", settings.get("ARCTOUR_NETWORK", ""))
    assert all(str(Path(file).parent) in mounts for file in files)
    stopping = float(settings["ARCTOUR_DRAIN_DELAY"]) + float(settings["ARCTOUR_GRACE_PERIOD"])
    assert pod["terminationGracePeriodSeconds"] >= stopping + 5


def test_sqlite_goes_with_one_replica_and_a_volume(manifest):
    _, container, settings = pod_of(manifest)
    store = settings["ARCTOUR_STORE"]  # Empty if a Secret gives it.
    if store not in ("off", ""):
        assert resources(manifest, "Deployment")[0]["spec"]["replicas"] == 1
        assert resources(manifest, "PersistentVolumeClaim")
        assert not resources(manifest, "HorizontalPodAutoscaler")
        assert any(store.startswith(f"sqlite:{m['mountPath']}/") for m in container["volumeMounts"])


def test_replicas_that_share_a_queue_scale_on_it(manifest, admin_get):
    metrics = [
        m for a in resources(manifest, "HorizontalPodAutoscaler") for m in a["spec"]["metrics"]
    ]
    names = [metric["external"]["metric"]["name"] for metric in metrics if "external" in metric]
    assert len(names) == (pod_of(manifest)[2]["ARCTOUR_STORE"] == "")
    adapter = yaml.safe_load(
        (DEPLOY / "kubernetes/overlays/postgresql/adapter-values.yaml").read_text()
    )
    for name in names:
        assert f"\n{name} " in admin_get("/metrics")
        assert adapter["rules"]["external"][0]["seriesQuery"].startswith(name + "{")


def test_it_runs_as_the_images_user_and_version(manifest):
    pod, container, _ = pod_of(manifest)
    assert f"\nUSER {pod['securityContext']['runAsUser']}:" in DOCKERFILE
    assert container["image"] == "arctour:" + output_of("arctour-server", "--version").split()[-1]


def test_the_manuals_overlay_builds(doc_sample, tmp_path):
    mine = shutil.copytree(DEPLOY / "kubernetes", tmp_path / "kubernetes") / "overlays/mine"
    mine.mkdir()
    (mine / "kustomization.yaml").write_text(doc_sample("docs/deploy.md", "yaml"))
    _, container, settings = pod_of(output_of("kubectl", "kustomize", mine))
    assert container["image"].startswith("registry.example.com/arctour:")
    assert {"ARCTOUR_MAX_TIME_LIMIT", "ARCTOUR_TOKEN_FILE"} <= settings.keys()

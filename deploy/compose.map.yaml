# Adds a map to compose.yaml: MAP names an OpenStreetMap file, which is prepared onto a volume.
# See docs/deploy.md.
services:
  prepare:
    image: arctour:0.1.0
    build: ..
    entrypoint: [arctour, prepare]
    command: [/map.osm.pbf, -o, /var/lib/arctour/city.network]
    volumes:
      - ${MAP:?give the absolute path of an .osm.pbf file}:/map.osm.pbf:ro
      # At the image's own folder, so that a new volume belongs to the image's user.
      - networks:/var/lib/arctour
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

  arctour:
    depends_on:
      prepare: {condition: service_completed_successfully}
    environment:
      ARCTOUR_NETWORK: city=/networks/city.network
    # The whole folder, so that the server sees a file that is replaced.
    volumes:
      - networks:/networks:ro

volumes:
  networks:

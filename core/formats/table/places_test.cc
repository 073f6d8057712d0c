#include "core/formats/reader_testing.h"
#include "core/formats/route_input.h"
#include "core/formats/write.h"

namespace arctour::formats {
namespace {

// Each place as "name@latitude/longitude" or "name@x,y"; or else the error.
std::string Places(std::string_view bytes, const ReadOptions& options = {}) {
  const absl::StatusOr<ProblemFile> file = ReadProblemFile(Input::Bytes(bytes, "f"), options);
  if (!file.ok()) return std::string(file.status().message());
  std::string text;
  for (const Place& place : file->problem.places) {
    text += Concat(
        text.empty() ? "" : " ", place.name, "@",
        place.x ? Concat(*place.x, ",", *place.y) : Concat(*place.latitude, "/", *place.longitude));
  }
  return text;
}

TEST(Places, EveryOrdinarySpellingGivesTheSamePlaces) {
  for (
      const char* text : {
          "name,lat,lon\na,49.5,-8.125\nb,50,9\n",
          "Monday\nid;Longitude (deg);Customer name;Latitude "
          "(deg)\n;°;;°\n1;-8,125;a;49,5\n2;9;b;50\nTotal;;;\n",
          "name,lat,lon\n,-,-\na,49.5,-8.125\nb,50,9\nSum,99.5,0.875\n",
          "X,Y,Ort\n-8.125,49.5,a\n9,50,b\n",
          ",name,geometry\n0,a,POINT (-8.125 49.5)\n1,b,POINT (9 50)\n",
          "stop_id,stop_lat,stop_lon,start,end,duration\na,49.5,-8.125,8:00,9:00,5\nb,50,9,9:00,10:"
          "00,5\n",
          R"([{"name": "a", "lat": 49.5, "lng": -8.125, "tags": [1]}, {"lng": 9, "lat": "50", "name": "b"}])",
          R"({"type": "FeatureCollection", "features": [
              {"properties": {"name": "a", "longitude": 1}, "geometry": {"type": "Point", "coordinates": [-8.125, 49.5, 7]}},
              {"geometry": {"coordinates": [[9, 50]], "type": "MultiPoint"}, "properties": {"name": "b"}}]})",
      }) {
    EXPECT_EQ(Places(text), "a@49.5/-8.125 b@50/9") << text;
    EXPECT_THAT(Notes(text), HasSubstr("great-circle distance in metres")) << text;
  }
}

TEST(Places, MadeUpAndProjectedPointsLieOnAPlane) {
  EXPECT_EQ(Places("x,y\n0.25,0.5\n0.75,0.125\n1,1\n"), "@0.25,0.5 @0.75,0.125 @1,1");
  EXPECT_EQ(Places("id,x,y\n7,565,575\n8,25,185\n"), "7@565,575 8@25,185");
  EXPECT_EQ(Places("name,x,y\na,8.5,49\nb,9,50\n", {.planar = true}), "a@8.5,49 b@9,50");
  EXPECT_EQ(Places(R"({"crs": {"properties": {"name": "urn:ogc:def:crs:EPSG::25832"}}, "features": [
      {"geometry": {"type": "Point", "coordinates": [477000, 5473000]}, "properties": null}]})"),
            "@477000,5473000");
}

TEST(Places, WithNoKnownHeaderTheUserIsAsked) {
  for (const char* text :
       {"a,49.5,-8.1\nb,50.1,9\nc,51.2,9\n", "1 565 575\n2 25 185\n3 345 750\n4 945 685\n",
        "Ort;Nord;Ost\na;49,5;8,1\nb;50,1;9\n", "0.5 0.25\n0.1 0.7\n0.3 0.2\n"}) {
    EXPECT_THAT(Places(text), HasSubstr("these rows look like places")) << text;
  }
  EXPECT_EQ(Places("a 565 575\nb 25 185\n", {.format = Format::kPlaces}), "a@565,575 b@25,185");
}

TEST(Places, NodesMayBeCalledAsCoordinatesAre) {
  EXPECT_EQ(Arcs(",x,y\nx,0,1\ny,2,0\n"), "x>y:1 y>x:2");
  EXPECT_EQ(Arcs("x,y,cost\n1,2,5\n2,1,6\n"), "1>2:5 2>1:6");
  EXPECT_EQ(Arcs("from,to,cost,lat,lon\na,b,5,49.5,8.5\n"), "a>b:5");
}

TEST(Places, NamesTellThemApart) {
  EXPECT_EQ(Places("id,name,x,y\n5,a,1,2\n6,a,3,4\n"), "5@1,2 6@3,4");
  EXPECT_EQ(Places("name,x,y\na,1,2\na,3,4\n,5,6\na (2),7,8\n"), "a@1,2 a (3)@3,4 2@5,6 a (2)@7,8");
}

TEST(Places, FaultsAreNamed) {
  EXPECT_EQ(Places("name,lat,lon\na,1,2\nb,,\n"), "f line 3: the place has no coordinates");
  EXPECT_THAT(Places("name,lat,lon\na,151.2,-33.9\n"), HasSubstr("line 2: 151.2 is no latitude"));
  EXPECT_THAT(Places("name,lat,lon\na,49°24',8\n"), HasSubstr("\"49°24'\" is not a number"));
  EXPECT_EQ(Places(R"({"features": [{"geometry": {"type": "Point", "coordinates": [1, 2]}},
      {"geometry": {"type": "Polygon", "coordinates": [[[1, 2], [3, 4]]]}}]})"),
            "f record 2: \"Polygon\" is not a point");
  EXPECT_THAT(Notes("name,lat,lon,due\na,0,0,9\n"),
              testing::AllOf(HasSubstr("no account of \"due\""), HasSubstr("0° 0°")));
}

TEST(OtherColumns, ComeBackInTheRoutesTable) {
  Solution solution;
  solution.tour = {1, 0};
  EXPECT_EQ(
      FormatSolution(OutputFormat::kCsv,
                     Parsed("name,lat,lon,address\na,1,2,\"1, Quay\"\nb,3,4,=A1\n").problem,
                     solution),
      "position,node,leg_cost,longitude,latitude,address\n1,b,,4,3,'=A1\n2,a,,2,1,\"1, Quay\"\n");
  Problem problem = Numbered(3);
  const RouteInput route = {
      .start = {},
      .end = {},
      .stops = Input::Bytes("Position,node,who\n5,2,Bakery\n6,2,School\n", "f"),
      .initial_tour = {},
      .coordinates = {}};
  ASSERT_TRUE(ReadRoute(route, {}, problem).ok());
  const std::string csv = FormatSolution(OutputFormat::kCsv, problem, solution);
  EXPECT_EQ(
      csv, "position,node,leg_cost,input_Position,who\n1,2,,\"5; 6\",\"Bakery; School\"\n2,1,,,\n");
  EXPECT_EQ(Nodes(csv, problem), "2|1");
}

TEST(Places, OnANetworkHaveDegreesOrNodes) {
  const auto places = [](std::string_view bytes, const std::string& node_column = "") {
    const auto file =
        ReadProblemFile(Input::Bytes(bytes, "f"), {.node_column = node_column, .network = "n"});
    if (!file.ok()) return std::string(file.status().message());
    std::string text = file->problem.network_name;
    for (const Place& place : file->problem.places) {
      text += Concat("|", place.name, "@", place.node ? *place.node : Concat(*place.latitude),
                     place.kerb == Kerb::kLeft ? " left" : "");
    }
    return text;
  };
  EXPECT_EQ(places("name,lat,lon,node,kerb\nA,1.5,2,7,\nB,,,8,Left\n"), "n|A@1.5|B@8 left");
  EXPECT_EQ(places("name,lat,lon,door\nA,1.5,2,7\n", "door"), "n|A@7");
  EXPECT_EQ(places("Old mill\nNew mill\nOld mill\n"), "n|Old mill@Old mill|New mill@New mill");
  EXPECT_EQ(places("node\n7\n8\n"), "n|7@7|8@8");
  EXPECT_EQ(places("name,node\nA,7\nB,7\n"), "n|A@7|B@7");
  EXPECT_THAT(places("name,address\nA,Main St\n"), HasSubstr("line 1: found no places"));
  EXPECT_THAT(places("name,lat,lon\nA,151.2,-33.9\n"), HasSubstr("swapped"));
  EXPECT_THAT(places("p sp 2 1\na 1 2 3\n"), HasSubstr("holds a graph"));
}

}  // namespace
}  // namespace arctour::formats

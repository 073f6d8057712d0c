#include "core/formats/reader_testing.h"

namespace arctour::formats {
namespace {

constexpr char kTriangle[] = "a>b:1.5 b>c:2 c>a:1200";

TEST(CsvArcs, EveryOrdinarySpellingGivesTheSameArcs) {
  for (
      const char* text : {
          "from,to,cost\na,b,1.5\nb,c,2\nc,a,1200",
          "a,b,1.5\nb,c,2\nc,a,1200\n",
          "a b 1.5\nb  c 2\nc\ta 1200\n",
          "a;b;1,5\nb;c;2\nc;a;1.200\n",
          "a,b,1.5,paved\nb,c,2,\nc,a,1200,gravel\n",
          "Roads from A, B and C\n\na,b,1.5\nb,c,2\nc,a,1200\n",
          "SOURCE\tTarget \tWeight\r\na\tb\t1.5\r\n\t\t\r\nb\tc\t2.0\r\nc\ta\t1.2E+03\r\n",
          "Roads,,\nExported,2031-01-05,\nlength,v,u\n1.5,b,a\n2,c,b\n\"1,200\",a,c\n",
          "sep=;\nid;from_node;to_node;Cost (km);\n7;a;b;1,5;\n8;b;c;2;\n9;c;a;1\u00A0200;\n",
          ("\"from\", \"to\", \"cost\", \"note\"\n\"a\", \"b\", \"1.5\", \"x\ny\"\nb, c, "
           "2\nc,a,1200\n"),
          "# FromNodeId|ToNodeId|travelTime\na|b|1.5\nb|c|2\nb|a|inf\nc|a|1200\n",
          ",from,to,cost,time zone\n0,a,b,1.5,CET\n1,b,c,2,CET\n2,c,a,1200,CET\n",
          "from,to,length\n,,km\na,b,1.5\nb,c,2\nc,a,1200\nTotal,,1203.5\n",
          "from,to,length\n-,-,(m)\na,b,1.5\nb,c,2\nc,a,1200\n,,1203.5\n",
          ",,0\na,b,1.5\nb,c,2\nc,a,1200\n",
          "from,to,0\na,b,1.5\nb,c,2\nc,a,1200\n",
          ",0,1,2\n0,a,b,1.5\n1,b,c,2\n2,c,a,1200\n",
          "0,a,b,1.5\n1,b,c,2\n2,c,a,1200\n",
          ("\"\",\"Var1\",\"Var2\",\"value\"\n\"1\",\"a\",\"b\",1.5\n\"2\",\"b\",\"c\",2\n\"3\","
           "\"c\",\"a\",1200\n"),
          ("\"from\" \"to\" \"cost\"\n\"1\" \"a\" \"b\" 1.5\n\"2\" \"b\" \"c\" 2\n\"3\" \"c\" "
           "\"a\" "
           "1200\n"),
          "from,to,duration\na,b,0:00:01.5\nb,c,00:00:02\nc,a,0:20:00\n",
          ("# roads\na b {'weight': np.float64(1.5), 'name': \"it's, {x}\"}\nb c {'via': [1, 2], "
           "'weight': 2}\nc a {'weight': 1200}\n"),
          "a,b,{'weight': 1.5}\nb,c,{'weight': 2}\nc,a,{'weight': 1200}\n",
          R"([{"from": "a", "to": "b", "cost": 1.5}, {"cost": 2, "from": "b", "to": "c"}, {"from": "c", "to": "a", "cost": 1.2e3}])",
          "von;nach;Kosten\na;b;1,5\nb;c;2\nc;a;1200\n",
      }) {
    EXPECT_EQ(Arcs(text), kTriangle) << text;
  }
}

TEST(CsvArcs, LabelsComeBackExactlyAsGiven) {
  EXPECT_THAT(
      Parsed("u,v,length\n007,7,1\n18446744073709551615,\" a \"\"b\"\", c\",1\n1e3,=A1,1\n")
          .problem.labels,
      testing::ElementsAre("007", "7", "18446744073709551615", " a \"b\", c", "1e3", "=A1"));
}

TEST(CsvArcs, ArcsThatLookLikeAHeaderOrAMatrixAreArcs) {
  EXPECT_EQ(Arcs("s,u,1\nu,v,2\nv,s,3\n"), "s>u:1 u>v:2 v>s:3");
  EXPECT_EQ(Arcs("1,2,3\n2,3,1\n3,1,2\n"), "1>2:3 2>3:1 3>1:2");
  EXPECT_EQ(Arcs("0,1,5\n1,0,5\n"), "0>1:5 1>0:5");
  EXPECT_EQ(Arcs("0,1,1\n1,2,1\n2,0,1\n"), "0>1:1 1>2:1 2>0:1");
  EXPECT_EQ(Arcs("depot,1,2\n1,2,3\n2,depot,4\n"), "1>2:3 2>depot:4 depot>1:2");
  EXPECT_EQ(Arcs("type,dimension,1\ndimension,type,2\n"), "dimension>type:2 type>dimension:1");
  EXPECT_EQ(Arcs("c p 1\np c 2\n"), "c>p:1 p>c:2");
  EXPECT_EQ(Arcs("[a],{b},1\n"), "[a]>{b}:1");
}

TEST(CsvArcs, TwoLikelyCostsNameTheFlagThatSettlesIt) {
  const char* const text = "u,v,length,travel_time\na,b,120,9.5\n";
  EXPECT_EQ(
      Arcs(text),
      "f line 1: both \"length\" and \"travel_time\" may be the cost: choose with --cost-column");
  ReadOptions options;
  for (const char* column : {"travel_time", "Travel Time", "4"}) {
    options.cost_column = column;
    EXPECT_EQ(Arcs(text, options), "a>b:9.5");
  }
  options.cost_column = "toll";
  EXPECT_THAT(Arcs(text, options), HasSubstr("no column \"toll\". The columns are \"u\", \"v\""));
  EXPECT_THAT(Arcs("a,b,1,5\nb,a,2,5\n"), HasSubstr("--cost-column"));
}

TEST(CsvArcs, FlagsNameColumnsAndAddTheWayBack) {
  const char* const text = "Title\nToll,Leaves,Arrives,Lanes\n3,a,b,2\n";
  EXPECT_THAT(Arcs(text), HasSubstr("--from-column and --to-column"));
  ReadOptions options;
  options.from_column = "leaves";
  options.to_column = "Arrives";
  options.cost_column = "Toll";
  options.undirected = true;
  EXPECT_EQ(Arcs(text, options), "a>b:3 b>a:3");
  EXPECT_THAT(Arcs("p sp 1 0\n", options), HasSubstr("no arc list"));
}

TEST(CsvArcs, CostsAreNeverMadeUp) {
  EXPECT_THAT(Arcs("from,to\na,b\n"), HasSubstr("--unit-costs"));
  EXPECT_THAT(Arcs("from,to,edge_id\na,b,17\n"), HasSubstr("found no cost column"));
  ReadOptions options;
  options.unit_costs = true;
  EXPECT_EQ(Arcs("from,to\na,b\n", options), "a>b:1");
  EXPECT_EQ(Arcs("a,b\nc,d\n", options), "a>b:1 c>d:1");
}

TEST(CsvArcs, InPgRoutingsTableANegativeCostClosesThatWay) {
  const char* const text =
      "gid,source,target,length_m,cost,reverse_cost,cost_s,reverse_cost_s\n"
      "1,a,b,100,1,2,10,20\n2,b,c,200,3,-3,30,-30\n3,c,a,300,-1,4,-1,40\n";
  EXPECT_EQ(Arcs(text), "a>b:1 a>c:4 b>a:2 b>c:3");
  ReadOptions options;
  options.cost_column = "cost_s";
  EXPECT_EQ(Arcs(text, options), "a>b:10 a>c:40 b>a:20 b>c:30");
  options.cost_column = "length_m";
  EXPECT_EQ(Arcs(text, options), "a>b:100 a>c:300 b>a:100 b>c:200");
}

TEST(CsvArcs, TheEndsOfEdgesGiveCoordinates) {
  const Coordinates at =
      Parsed("source,target,cost,x1,y1,x2,y2\na,b,1,10.5,50,11,51\nb,c,1,11,51,12,52\n")
          .problem.coordinates;
  EXPECT_THAT(at.x, testing::ElementsAre(10.5, 11, 12));
  EXPECT_THAT(at.y, testing::ElementsAre(50, 51, 52));
  EXPECT_TRUE(at.geographic);
}

TEST(CsvArcs, ABadRowIsAnErrorWithItsLineAndNeverSkipped) {
  const auto error = [](const std::string& row) {
    return Arcs("from,to,cost,road\na,b,1,x\n\n" + row);
  };
  EXPECT_EQ(error("b,a,12 km,x\n"), "f line 4: cost \"12 km\" is not a number");
  EXPECT_EQ(error("b,a,,x\n"), "f line 4: the cost is missing: column 3 is empty");
  EXPECT_EQ(error("Depot,,1,\n"), "f line 4: the arc has no end: column 2 is empty");
  EXPECT_EQ(error("b,a,1"), "f line 4: the file is cut short: its last row has 3 of 4 cells");
  EXPECT_THAT(error("b,a,1,\"Mill\nroad"),
              HasSubstr("line 4: a quote opens here and never closes"));
  EXPECT_THAT(error("b,a,1,5,x\n"), HasSubstr("line 4: the row has 5 cells"));
  EXPECT_THAT(error("b,a,-1,x\n"), HasSubstr("line 4: cost -1 is negative"));
  EXPECT_EQ(Arcs("a,b,n/a\nb,a,1\n"), "f line 1: cost \"n/a\" is not a number");
  EXPECT_THAT(Arcs("1,2\n2,3,4\n3,1,5\n"), HasSubstr("line 1"));
  EXPECT_THAT(Arcs("a,b\nb,c,4\nc,a,5\n"), HasSubstr("line 1"));
}

TEST(CsvArcs, WhatWasAssumedIsNoted) {
  EXPECT_THAT(Parsed("from,to,cost\na,b,1\n").notes, testing::IsEmpty());
  EXPECT_THAT(Parsed("x,y,z\na,b,1\n").notes,
              testing::ElementsAre("arcs are read from \"x\" to \"y\" at the cost in \"z\""));
  EXPECT_THAT(Parsed("DEPOT,b,1\nb,Depot,1\n").notes,
              testing::ElementsAre(HasSubstr("are different nodes")));
}

TEST(CsvArcs, TheWayBackHasManyNames) {
  for (const char* names :
       {"cost,rcost", "time,time_reverse", "AB_Time,BA_Time", "length_forward,length_backward"})
    EXPECT_EQ(Arcs(Concat("u,v,", names, "\na,b,1,2\nb,c,3,-1\n")), "a>b:1 b>a:2 b>c:3") << names;
}

TEST(CsvArcs, Osm2pgroutingsDegreesAreNotMinimised) {
  const char* const text = "source,target,cost,reverse_cost,length_m\na,b,0.0017,-0.0017,120\n";
  EXPECT_EQ(Arcs(text), "a>b:120");
  EXPECT_THAT(Notes(text), HasSubstr("\"cost\" is in degrees"));
}

TEST(CsvArcs, SpellingsOfOneNameAreOneNode) {
  EXPECT_EQ(Arcs("1,2.0,1\n2,1.0,2\n"), "1>2:1 2>1:2");
  EXPECT_EQ(Arcs("Cafe\u0301,b,1\nb,Caf\u00E9,2\n"), "Caf\u00E9>b:1 b>Caf\u00E9:2");
  EXPECT_EQ(Arcs("1,1.0,1\n1.0,1.1,2\n"), "1.0>1.1:2 1>1.0:1");
  EXPECT_THAT(Notes("9.10001E+09,b,1\nb,9.10001E+09,1\n"), HasSubstr("a spreadsheet has rounded"));
}

TEST(CsvArcs, AColumnThatMayMatterIsNoted) {
  EXPECT_EQ(Notes("from,to,cost,closed\na,b,1,yes\n"),
            "the route takes no account of \"closed\"\n");
  EXPECT_THAT(Notes("from,to,km,time\na,b,1,0:05:00\n"), HasSubstr("\"time\" is not used"));
}

}  // namespace
}  // namespace arctour::formats

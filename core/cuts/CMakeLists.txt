arctour_library(cuts
  SOURCES clusters.cc combs.cc cut.cc flow.cc minimum_cuts.cc parity_cuts.cc subtour_cuts.cc support.cc tightening.cc
  LINKS arctour_graph)
arctour_test(cuts SOURCES cuts_test.cc LINKS arctour_cuts)

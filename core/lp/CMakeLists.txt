arctour_library(lp
  SOURCES add_times.cc basis.cc branch_and_cut.cc cut_finder.cc dual_bound.cc equations.cc
          program.cc simplex.cc splits.cc
  LINKS arctour_bounds arctour_endgame)
arctour_test(lp SOURCES lp_test.cc simplex_test.cc LINKS arctour_lp)

arctour_library(search
  SOURCES candidates.cc crew.cc double_bridge.cc edge_assembly.cc ejection_chain.cc elite_pool.cc
          elite_tour.cc flow_rounding.cc grafts.cc head_trades.cc reversal.cc tabu_search.cc tour_sampler.cc
          two_way_grafts.cc
  LINKS arctour_construction Threads::Threads)
arctour_test(search SOURCES search_test.cc LINKS arctour_search LABEL threads)

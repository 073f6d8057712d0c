arctour_library(search
  SOURCES candidates.cc crew.cc edge_assembly.cc ejection_chain.cc elite_pool.cc tabu_search.cc
          tour_sampler.cc
  LINKS arctour_bounds arctour_construction Threads::Threads)

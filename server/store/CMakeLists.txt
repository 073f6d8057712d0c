find_package(PostgreSQL REQUIRED)
find_package(SQLite3 REQUIRED)

arctour_library(store SOURCES postgresql.cc sqlite.cc store.cc LINKS absl::statusor absl::strings)
target_link_libraries(arctour_store PRIVATE absl::cleanup PostgreSQL::PostgreSQL SQLite::SQLite3)

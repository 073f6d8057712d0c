# cmake -DFILES=a;b -DOUTPUT=assets.cc -P embed.cmake writes the FindAsset of server/dashboard/assets.h.

set(code "#include \"server/dashboard/assets.h\"\n\n")
string(APPEND code "std::optional<std::string_view> arctour::http::FindAsset(\n")
string(APPEND code "    [[maybe_unused]] std::string_view name) {\n")
foreach(file IN LISTS FILES)
  cmake_path(GET file FILENAME name)
  file(SIZE ${file} size)
  file(READ ${file} bytes HEX)
  string(REGEX REPLACE ".." "\\\\x\\0" bytes "${bytes}")
  string(APPEND code "  if (name == \"${name}\") return std::string_view(\"${bytes}\", ${size});\n")
endforeach()
file(WRITE ${OUTPUT} "${code}  return std::nullopt;\n}\n")

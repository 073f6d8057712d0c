// A libFuzzer target for the readers of the format ARCTOUR_FUZZ_FORMAT.

#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "core/formats/fuzz/exercise.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string fault = arctour::formats::Exercise(arctour::Format::ARCTOUR_FUZZ_FORMAT,
                                                       {reinterpret_cast<const char*>(data), size});
  if (fault.empty()) return 0;
  std::fprintf(stderr, "%s\n", fault.c_str());
  std::abort();
}

#include "server/rpc/parsed_size.h"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <string>
#include <vector>

#include "arctour/v1/solver.pb.h"

namespace arctour {
namespace {

std::optional<Bytes> SizeOf(const std::string& bytes) {
  google::protobuf::io::CodedInputStream input(reinterpret_cast<const std::uint8_t*>(bytes.data()),
                                               static_cast<int>(bytes.size()));
  return ParsedSize(*v1::SolveRequest::descriptor(), input);
}

RC_GTEST_PROP(ParsedSizeTest, IsNoLessThanWhatProtobufUses,
              (std::uint8_t arcs, std::uint8_t labels)) {
  v1::SolveRequest request, parsed;
  for (int i = 0; i < 100 * arcs; ++i) request.mutable_problem()->add_tails(0);
  for (int i = 0; i < 10 * arcs; ++i) request.mutable_problem()->add_costs(i);
  for (int i = 0; i < 100 * labels; ++i) request.mutable_problem()->add_labels("");
  const std::string bytes = request.SerializeAsString();
  RC_ASSERT(parsed.ParseFromString(bytes));
  RC_ASSERT(SizeOf(bytes).value() + kKiB >= parsed.SpaceUsedLong());
}

TEST(ParsedSizeTest, RefusesWhatIsCutShort) {
  v1::SolveRequest request;
  for (int i = 0; i < 10; ++i) request.mutable_problem()->add_costs(i);
  const std::string bytes = request.SerializeAsString();
  EXPECT_TRUE(SizeOf(bytes));
  EXPECT_FALSE(SizeOf(bytes.substr(0, bytes.size() - 1)));
  EXPECT_FALSE(SizeOf("\xff\xff\xff"));
}

}  // namespace
}  // namespace arctour

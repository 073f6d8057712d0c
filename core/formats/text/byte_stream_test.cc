#include <zlib.h>

#include "core/formats/reader_testing.h"

namespace arctour::formats {
namespace {

std::string Gzip(std::string text) {
  z_stream zlib{};
  deflateInit2(&zlib, 6, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&zlib, text.size()), '\0');
  zlib.next_in = reinterpret_cast<Bytef*>(text.data());
  zlib.avail_in = text.size();
  zlib.next_out = reinterpret_cast<Bytef*>(packed.data());
  zlib.avail_out = packed.size();
  deflate(&zlib, Z_FINISH);
  packed.resize(zlib.total_out);
  deflateEnd(&zlib);
  return packed;
}

std::string Utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8);
  }
  return bytes;
}

TEST(ByteStream, EveryEncodingGivesTheSameLabels) {
  for (const std::string& bytes : std::vector<std::string>{
           "u,v,length\nCafé,€,1\n", "\xEF\xBB\xBFu,v,length\rCafé,€,1\r",
           "u,v,length\r\nCaf\xE9,\x80,1\r\n", "u,v,length\nCafé,\x80,1\n",
           Utf16(u"\uFEFFu,v,length\r\nCafé,€,1\r\n", false),
           Utf16(u"\uFEFFu,v,length\nCafé,€,1", true), Utf16(u"u,v,length\nCafé,€,1", false),
           Gzip(Utf16(u"\uFEFFu,v,length\nCafé,€,1", false)),
           Gzip("u,v,length\nCa") + Gzip("fé,€,1\n")}) {
    EXPECT_EQ(Arcs(bytes), "Café>€:1") << Printable(bytes);
  }
}

TEST(ByteStream, AnotherCodePageIsNotGuessed) {
  const char* const bytes = "u,v,length\n\xD0\xFB\xED\xEE\xEA,b,1\n";
  EXPECT_THAT(Arcs(bytes), HasSubstr("line 2: the text is not UTF-8"));
  ReadOptions options;
  options.encoding = "cp1251";
  EXPECT_EQ(Arcs(bytes, options), "Рынок>b:1");
  options.encoding = "runes";
  EXPECT_THAT(Arcs(bytes, options), HasSubstr("\"runes\" is unknown"));
}

TEST(ByteStream, LinesAreCountedRightAcrossChunks) {
  for (const char* padding : {"", " ", "  "}) {
    std::string text = Concat("p sp 1 0", padding, "\r\n");
    for (int i = 0; i < 70'000; ++i) text += "c\r\n";
    EXPECT_THAT(Arcs(text + "x"), HasSubstr("line 70002:"));
  }
}

TEST(ByteStream, ALongGzipFileIsReadWholeOrFailsWhereItEnds) {
  std::string text = "p sp 2 300000\n";
  for (int i = 0; i < 300'000; ++i) text += "a 1 2 3\n";
  const std::string packed = Gzip(text);
  EXPECT_EQ(Parsed(packed).problem.costs.size(), 300'000);
  EXPECT_THAT(Arcs(packed.substr(0, packed.size() - 4)), HasSubstr("line 300002: the gzip data"));
}

TEST(ByteStream, ACutGzipFileIsNeverASmallerProblem) {
  const std::string packed = Gzip("a,b,1\nb,c,2\nc,a,3\n");
  for (std::size_t size = 2; size < packed.size(); ++size) {
    EXPECT_THAT(Arcs(packed.substr(0, size)),
                testing::ContainsRegex("line [0-9]+: the gzip data ends early"))
        << size;
  }
  std::string damaged = packed;
  damaged[damaged.size() - 6] ^= 1;
  EXPECT_THAT(Arcs(damaged), HasSubstr("damaged"));
}

TEST(ByteStream, EachLimitIsNamed) {
  ReadOptions options;
  options.limits = {.max_bytes = 400'000, .max_line_bytes = 100'000, .max_nodes = 3, .max_arcs = 2};
  const auto refusal = [&](const std::string& bytes) {
    const absl::StatusOr<ProblemFile> file = ReadProblemFile(Input::Bytes(bytes, "f"), options);
    EXPECT_TRUE(absl::IsResourceExhausted(file.status())) << file.status();
    return std::string(file.status().message());
  };
  EXPECT_EQ(refusal(std::string(400'001, '\n')),
            "f: too large: 400001 bytes, and the limit is 400000");
  EXPECT_THAT(refusal(Gzip("p sp 1 0" + std::string(500'000, '\n'))), HasSubstr("once unpacked"));
  // NOLINTNEXTLINE(bugprone-string-constructor): it is meant to be that long.
  EXPECT_THAT(refusal(Gzip(std::string(9'000'000, '\n'))), HasSubstr("once unpacked"));
  EXPECT_THAT(refusal("p sp 1 0\nc" + std::string(200'000, 'x')), HasSubstr("in one line"));
  EXPECT_THAT(refusal("a,b,1\n" + std::string(200'000, 'x') + ",b,1\n"), HasSubstr("in one line"));
  EXPECT_THAT(refusal("[" + std::string(300'000, ' ')), HasSubstr("for one value"));
  EXPECT_THAT(refusal("a,b,1\nc,d,1\n"), HasSubstr("line 2: too large: 4 nodes"));
  EXPECT_THAT(refusal("a,b,1\na,b,1\na,b,1\n"), HasSubstr("line 3: too large: 3 arcs"));
}

TEST(ByteStream, WhatIsNoTextSaysSo) {
  EXPECT_EQ(Arcs(" \n\n"), "f: the file is empty");
  EXPECT_THAT(Arcs("hello\n"), HasSubstr("no known format"));
  EXPECT_TRUE(absl::IsNotFound(ReadProblem("no/such/file.gr").status()));
}

}  // namespace
}  // namespace arctour::formats

#include <gmock/gmock.h>

#include "../geostat/fixtures.h"
#include "geostat/statistics/transform.h"
#include "io/tables/table.h"

namespace orestat {
namespace {

std::vector<double> read(const std::vector<std::string>& texts) {
  const std::vector<Cell> cells(texts.begin(), texts.end());
  return readNumbers(cells, {{-99}}, "v", [](std::size_t) { return "row"; }).values;
}

TEST(Numbers, AsTheyAreTyped) {
  EXPECT_THAT(read({"1,5", "1,234", " +2 ", "\u22123,5", "1 234,5", "< 0,02", ">10", "1,5E-3"}),
              testing::ElementsAre(1.5, 1.234, 2, -3.5, 1234.5, 0.01, 10, 0.0015));
  EXPECT_THAT(read({"1,234.5", "1,234", "1'000"}), testing::ElementsAre(1234.5, 1234, 1000));
  EXPECT_THAT(read({"", "N/A", "-99", "inf", "1.2.3", "12 34", "0x10", "1e99", "5%"}),
              testing::Each(testing::IsNan()));
  EXPECT_THROW(read({"1.5", "1,234"}), Error);
}

TEST(Readers, RandomBytesAreReadOrRefused) {
  const std::vector<std::string> starts{
      "T\nhole;x;y;v\n;m;m;%\n\"a;\"\"b\";1,5;2;<0,1\nc;3;4;5\n", "T\n2\nx\ny\n1 2\n3 4\n",
      Transform{Transform::Method::kNormalScore, 0, 1, {{1, 2}, {-1, 1}}}.print()};
  Monitor monitor;
  int accepted = 0;
  for (int seed = 0; seed < 6000; ++seed) {
    Dice dice(seed);
    std::string bytes = starts[seed % 3];
    for (std::size_t edits = dice.below(seed % 5 == 0 ? 60 : 4); edits > 0; --edits) {
      const char letter =
          seed % 2 == 0 ? bytes[dice.below(bytes.size())] : static_cast<char>(dice.below(256));
      bytes.replace(dice.below(bytes.size()), dice.below(3), 1, letter);
    }
    try {
      const std::string text = decodeText(bytes, Encoding::kDetect, "noise").text;
      if (seed % 3 == 2) {
        EXPECT_FALSE(std::isnan(Transform::parse(text).backward(0)));
        continue;
      }
      const Table table =
          Table::of(splitText(text, Delimiter::kDetect, "noise", monitor), "noise", 0, monitor);
      for (std::size_t c = 0; c < table.columns.size(); ++c)
        EXPECT_EQ(table.numbers(c, {}, monitor).values.size(), table.rows());
      ++accepted;
    } catch (const Error& failure) {
      EXPECT_STRNE(failure.what(), "");
    }
  }
  EXPECT_GT(accepted, 1000);
}

}  // namespace
}  // namespace orestat

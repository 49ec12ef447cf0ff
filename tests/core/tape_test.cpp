#include "core/tape.hpp"

#include <gtest/gtest.h>

namespace steadfast {
namespace {

TEST(Tape, GivesTheGradientOfASumWhoseTermsItHasForgotten) {
  Tape tape(2);
  const Taped x = Taped::input(3, 0);
  const Taped y = Taped::input(4, 1);
  const Taped radius = sqrt(x * x + y * y);
  const std::size_t kept = tape.size();
  tape.add(2, radius);
  tape.add(1, -x / radius - y);
  tape.add(0, 1 / (x - 3));
  tape.rewind(kept);
  EXPECT_EQ(tape.size(), kept);
  const std::span<double> gradient = tape.gradient();
  EXPECT_NEAR(gradient[0], 2 * 0.6 - 16.0 / 125, 1e-15);
  EXPECT_NEAR(gradient[1], 2 * 0.8 + 12.0 / 125 - 1, 1e-15);
}

}  // namespace
}  // namespace steadfast

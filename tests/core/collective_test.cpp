#include "core/collective.hpp"

#include <gmock/gmock.h>

#include "core/error.hpp"

namespace steadfast {

TEST(Collective, BadInputOnTheLastRankIsBadInputOnAll) {
  const auto action = [] {
    if (rank_of(MPI_COMM_WORLD) == size_of(MPI_COMM_WORLD) - 1) throw InputError("line {}", 7);
  };
  EXPECT_THAT([&] { collectively(MPI_COMM_WORLD, action); }, testing::ThrowsMessage<InputError>("line 7"));
}

}  // namespace steadfast

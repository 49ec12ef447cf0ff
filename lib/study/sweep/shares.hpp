#pragma once

#include <algorithm>
#include <vector>

namespace steadfast {

/// Shares cases among groups of ranks, so that each group solves long runs of neighbours and none falls idle early.
/// Each group starts with an equal share. One that has finished its own takes the far half of the largest that is left.
class Shares {
 public:
  Shares(std::vector<int> rows, int groups) : rows_(std::move(rows)) {
    const auto border = [&](long group) { return static_cast<int>((group * std::ssize(rows_) + groups - 1) / groups); };
    for (int group = 0; group < groups; ++group) shares_.push_back({border(group), border(group + 1)});
  }

  /// The next rows for a group; none when all have been handed out. They are few, since they cannot be taken back.
  std::vector<int> next_for(int group) {
    constexpr int most_at_once = 8;
    Share& own = shares_[group];
    if (own.size() == 0) {
      Share& largest = *std::ranges::max_element(shares_, {}, &Share::size);
      const Share far_half{largest.begin + largest.size() / 2, largest.end};
      largest.end = far_half.begin;
      own = far_half;
    }
    const int count = std::min(own.size(), std::clamp(own.size() / most_at_once, 1, most_at_once));
    own.begin += count;
    return {rows_.begin() + own.begin - count, rows_.begin() + own.begin};
  }

  bool has_own_left(int group) const { return shares_[group].size() > 0; }

 private:
  struct Share {
    int begin;
    int end;
    int size() const { return end - begin; }
  };

  std::vector<int> rows_;
  std::vector<Share> shares_;
};

}  // namespace steadfast

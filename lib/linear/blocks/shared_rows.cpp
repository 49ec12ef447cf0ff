#include "linear/blocks/shared_rows.hpp"

#include <algorithm>
#include <numeric>

#include "core/collective.hpp"

namespace steadfast {

std::vector<int> SharedRows::connect(const std::vector<int>& starts, const std::vector<PetscInt>& columns) {
  const int count = static_cast<int>(starts.size()) - 1;
  std::vector<PetscInt> firsts = gathered(comm, std::vector<PetscInt>{count});
  std::exclusive_scan(firsts.begin(), firsts.end(), firsts.begin(), PetscInt{0});
  first_number = firsts[rank_of(comm)];
  const auto is_own = [&](PetscInt number) { return number >= first_number && number < first_number + count; };

  std::copy_if(columns.begin(), columns.end(), std::back_inserter(ghosts),
               [&](PetscInt number) { return number >= 0 && !is_own(number); });
  std::sort(ghosts.begin(), ghosts.end());
  ghosts.erase(std::unique(ghosts.begin(), ghosts.end()), ghosts.end());
  if (firsts.size() > 1) {
    std::vector<PetscSFNode> leaves;
    for (const PetscInt ghost : ghosts) {
      const auto owner = std::upper_bound(firsts.begin(), firsts.end(), ghost) - 1;
      leaves.push_back({static_cast<int>(owner - firsts.begin()), ghost - *owner});
    }
    halo = StarForest(comm, count, leaves);
  }

  std::vector<int> places(columns.size(), -1);
  matrix.columns.reserve(columns.size());
  for (int row = 0; row < count; ++row) {
    for (int p = starts[row]; p < starts[row + 1]; ++p) {
      if (columns[p] < 0) continue;
      places[p] = static_cast<int>(
          is_own(columns[p]) ? columns[p] - first_number
                             : count + (std::lower_bound(ghosts.begin(), ghosts.end(), columns[p]) - ghosts.begin()));
      matrix.columns.push_back(places[p]);
    }
    matrix.close_row();
    for (int p = starts[row]; p < starts[row + 1]; ++p) {
      if (places[p] >= 0) places[p] = matrix.place_of(row, places[p]);
    }
  }
  matrix.allocate();
  return places;
}

void SharedRows::fill_ghosts(CellVector& x) const {
  const int width = padded(matrix.n);
  if (size_of(comm) > 1) halo.fetch(x.data(), x.data() + static_cast<std::ptrdiff_t>(rows()) * width, width);
}

void SharedRows::return_ghosts(CellVector& x) const {
  if (size_of(comm) == 1) return;
  const int width = padded(matrix.n);
  const std::ptrdiff_t own = static_cast<std::ptrdiff_t>(rows()) * width;
  std::vector<double> sums(x.begin(), x.end());  // PetscSF cannot add in single precision
  halo.add_back(sums.data() + own, sums.data(), width);
  std::copy_n(sums.begin(), own, x.begin());
  std::fill(x.begin() + own, x.end(), 0.0F);
}

}  // namespace steadfast

#include "mesh/refinement/spacing.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <numeric>

#include "core/bisect.hpp"

namespace steadfast {
namespace {

/// The most parts into which one adaptation divides a row, and the most by which that differs from row to row.
constexpr double most_parts = 8, steepest_grading = 1.15;
constexpr int smoothing_passes = 4;
/// A stretch between fixed nodes gets a multiple of this many cells, so that two coarser grids keep those nodes.
constexpr int cell_multiple = 4;

/// The rows of all blocks, joined into chains where they run on through a connection.
class Chains {
 public:
  explicit Chains(const Domain& domain) {
    int rows = 0;
    for (const Extent cells : cells_of(domain.blocks)) {
      firsts_.push_back({rows, rows + cells.ni});
      rows += cells.ni + cells.nj;
    }
    boost::disjoint_sets_with_storage<> sets(rows);
    for (const Segment& segment : domain.segments) {
      const Link& link = segment.link;
      for (int face = segment.begin; segment.is_connection() && face < segment.end; ++face) {
        sets.union_set(firsts_[segment.block][axis_along(segment.side)] + face,
                       firsts_[link.block][axis_along(link.side)] + segment.face_beyond(face));
      }
    }
    std::vector<int> numbers(rows, -1);
    for (int row = 0; row < rows; ++row) {
      int& number = numbers[sets.find_set(row)];
      if (number < 0) number = count_++;
      chains_.push_back(number);
    }
    find_neighbours(domain);
  }

  int count() const { return count_; }
  int of(std::size_t block, int axis, int row) const { return chains_[firsts_[block][axis] + row]; }

  /// Raises the logarithms of some densities until they change slowly and smoothly from chain to chain.
  void grade(std::vector<double>& logarithms) const {
    const double step = std::log(steepest_grading);
    for (bool has_risen = true; has_risen;) {
      has_risen = false;
      for (const auto& [from, to] : neighbours_) {
        if (logarithms[to] >= logarithms[from] - step) continue;
        logarithms[to] = logarithms[from] - step;
        has_risen = true;
      }
    }
    for (int pass = 0; pass < smoothing_passes; ++pass) {
      std::vector<double> sums = logarithms, counts(count_, 1);
      for (const auto& [from, to] : neighbours_) {
        sums[to] += logarithms[from];
        ++counts[to];
      }
      std::ranges::transform(sums, counts, logarithms.begin(), std::divides());
    }
  }

 private:
  void find_neighbours(const Domain& domain) {
    const auto rows = [&](int block, int axis) {
      return (axis == 0 ? domain.blocks[block].ni : domain.blocks[block].nj) - 1;
    };
    const auto on = [&](int block, Side side) {
      return of(block, axis_of(side), is_max(side) ? rows(block, axis_of(side)) - 1 : 0);
    };
    for (int block = 0; block < std::ssize(firsts_); ++block) {
      for (int axis = 0; axis < 2; ++axis) {
        for (int row = 1; row < rows(block, axis); ++row) {
          neighbours_.emplace(of(block, axis, row - 1), of(block, axis, row));
          neighbours_.emplace(of(block, axis, row), of(block, axis, row - 1));
        }
      }
    }
    for (const Segment& segment : domain.segments) {
      if (segment.is_connection())
        neighbours_.emplace(on(segment.block, segment.side), on(segment.link.block, segment.link.side));
    }
  }

  std::vector<std::array<int, 2>> firsts_;  ///< the number of each axis's first row
  std::vector<int> chains_;
  int count_ = 0;
  std::set<std::pair<int, int>> neighbours_;
};

/// Calls visit(block, axis, row) for every entry.
void for_each_row(const RowValues& values, const auto& visit) {
  for (std::size_t block = 0; block < values.size(); ++block) {
    for (int axis = 0; axis < 2; ++axis) {
      for (int row = 0; row < std::ssize(values[block][axis]); ++row) visit(block, axis, row);
    }
  }
}

double sum_of(std::span<const double> values) { return std::accumulate(values.begin(), values.end(), 0.0); }

/// Of a stretch of rows, each of which is to have its number of `parts`.
int cells_for(std::span<const double> parts) {
  return cell_multiple * static_cast<int>(std::ceil(sum_of(parts) / cell_multiple - 1e-6));
}

/// Calls visit(first row, its parts) for each stretch between two fixed nodes.
void for_each_stretch(const std::set<int>& fixed, std::span<const double> parts, const auto& visit) {
  for (auto end = std::next(fixed.begin()); end != fixed.end(); ++end)
    visit(*std::prev(end), parts.subspan(*std::prev(end), *end - *std::prev(end)));
}

double cells_for(const BreakPoints& fixed, const RowValues& parts) {
  double count = 0;
  for (std::size_t block = 0; block < parts.size(); ++block) {
    std::array<double, 2> rows{};
    for (int axis = 0; axis < 2; ++axis) {
      for_each_stretch(fixed[block][axis], parts[block][axis],
                       [&](int /*first*/, std::span<const double> stretch) { rows[axis] += cells_for(stretch); });
    }
    count += rows[0] * rows[1];
  }
  return count;
}

/// Appends the places of a stretch of rows from `first` on, each of which is to have its number of `parts`.
void divide(int first, std::vector<double> parts, std::vector<double>& places) {
  const int rows = static_cast<int>(parts.size());
  const int cells = cells_for(parts);
  // What the rounding adds goes to the middle, so that the spacing still matches that of the next stretch.
  std::vector<double> added(rows);
  for (int row = 0; row < rows; ++row) added[row] = parts[row] * (row + 0.5) * (rows - row - 0.5);
  const double factor = (cells - sum_of(parts)) / sum_of(added);
  for (int row = 0; row < rows; ++row) parts[row] += factor * added[row];
  const RunningSum count(parts);
  for (int cell = 1; cell < cells; ++cell)
    places.push_back(first + bisect(0, rows, [&](double place) { return count(place) - cell; }));
  places.push_back(first + rows);
}

}  // namespace

RowValues zeros_for(const std::vector<Extent>& blocks) {
  RowValues values;
  for (const Extent cells : blocks) values.push_back({std::vector<double>(cells.ni), std::vector<double>(cells.nj)});
  return values;
}

double total_of(const RowValues& values) {
  double total = 0;
  for (const auto& block : values) total += sum_of(block[0]) + sum_of(block[1]);
  return total;
}

Directions directions_of(const Domain& domain) {
  const int blocks = static_cast<int>(domain.blocks.size());
  boost::disjoint_sets_with_storage<> sets(std::size_t{2} * blocks);
  for (const Segment& segment : domain.segments) {
    if (segment.is_connection())
      sets.union_set(2 * segment.block + axis_along(segment.side),
                     2 * segment.link.block + axis_along(segment.link.side));
  }
  // Each set takes the first direction that none has which crosses it.
  std::vector<int> of_set(std::size_t{2} * blocks, -1);
  Directions directions{std::vector<std::array<int, 2>>(blocks)};
  for (int axis = 0; axis < 2 * blocks; ++axis) {
    int& direction = of_set[sets.find_set(axis)];
    std::set<int> taken;
    for (int other = 0; direction < 0 && other < 2 * blocks; ++other) {
      if (sets.find_set(other) == sets.find_set(axis)) taken.insert(of_set[sets.find_set(other ^ 1)]);
    }
    while (direction < 0 || taken.contains(direction)) ++direction;
    directions.of[axis / 2][axis % 2] = direction;
    directions.count = std::max(directions.count, direction + 1);
  }
  return directions;
}

std::vector<NodePlaces> adapted_places(const Domain& domain, const RowValues& errors, double even_share,
                                       double reduction, double most_cells) {
  const Chains chains(domain);
  const std::vector<Extent> blocks = cells_of(domain.blocks);
  const double total = total_of(errors);
  std::vector<double> shares(chains.count()), cells(chains.count());
  for_each_row(errors, [&](std::size_t block, int axis, int row) {
    const int chain = chains.of(block, axis, row);
    cells[chain] += axis == 0 ? blocks[block].nj : blocks[block].ni;
    if (total > 0) shares[chain] += (1 - even_share) * errors[block][axis][row] / total;
  });
  const double unseen = (1 - sum_of(shares)) / sum_of(cells);
  for (int chain = 0; chain < chains.count(); ++chain) shares[chain] += unseen * cells[chain];

  // The fewest cells for an error: the parts of a row go as the cube root of its error per cell.
  RowValues parts = errors;
  const BreakPoints fixed = fixed_nodes(domain);
  const auto margin = [&](double level) {
    std::vector<double> logarithms(chains.count());
    for (int chain = 0; chain < chains.count(); ++chain)
      logarithms[chain] = std::clamp(level + std::log(shares[chain] / cells[chain]) / 3, 0.0, std::log(most_parts));
    chains.grade(logarithms);
    for_each_row(parts, [&](std::size_t block, int axis, int row) {
      parts[block][axis][row] = std::exp(logarithms[chains.of(block, axis, row)]);
    });
    double left = 0;
    for (int chain = 0; chain < chains.count(); ++chain) left += shares[chain] * std::exp(-2 * logarithms[chain]);
    return std::max(reduction / left, cells_for(fixed, parts) / most_cells) - 1;
  };
  constexpr double below_a_jump = 1e-6;  // in the count of cells
  margin(bisect(0, 12, margin) - below_a_jump);

  std::vector<NodePlaces> places(blocks.size(), {{{0}, {0}}});
  for (std::size_t block = 0; block < blocks.size(); ++block) {
    for (int axis = 0; axis < 2; ++axis) {
      for_each_stretch(fixed[block][axis], parts[block][axis], [&](int first, std::span<const double> stretch) {
        divide(first, {stretch.begin(), stretch.end()}, places[block][axis]);
      });
    }
  }
  return places;
}

}  // namespace steadfast

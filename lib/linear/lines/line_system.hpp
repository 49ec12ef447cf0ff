#pragma once

#include "discrete/layout/lines.hpp"
#include "linear/blocks/shared_rows.hpp"
#include "linear/stencil_operator.hpp"

namespace steadfast {

/// A StencilOperator, dealt out again so that each rank holds whole lines, joined across cuts and interfaces. What is
/// solved along a line is then the same on any number of ranks.
class LineSystem {
 public:
  /// The lines leave the walls. With a `direction` they run along that axis, and the matrix is its part of a split
  /// operator.
  explicit LineSystem(const StencilOperator& stencil, std::optional<int> direction = std::nullopt);

  const SharedRows& shared() const { return shared_; }
  SharedRows& shared() { return shared_; }

  /// Takes the operator's present blocks, with `mass` on the diagonal.
  void update(const StencilOperator& stencil, const std::vector<float>& mass);

  /// Brings a vector, times a factor for each owned unknown or cell, into the order of the lines; and back.
  void gather(Vec from, const std::vector<float>& factors, CellVector& to);
  void scatter(const CellVector& from, Vec to);

  /// The transposes of `scatter` and of `gather`.
  void scatter_transposed(Vec from, CellVector& to);
  void gather_transposed(const CellVector& from, const std::vector<float>& factors, Vec to);

 private:
  /// Calls visit(owned cell, its row's record) for the cells whose lines are this rank's.
  template <class T, class Visit>
  void for_each_kept_cell(T* records, int pitch, const Visit& visit) const;
  /// Calls record_of(owned cell, record) to fill each row's record in `records`, where they lie `pitch` numbers apart.
  template <class T, class RecordOf>
  void fill_records(T* records, int pitch, const RecordOf& record_of) const;

  void find_rows(const Layout& layout, const Lines& lines, PetscInt first);
  void set_rows(std::span<const int> rows, int slots, const float* blocks, const float* mass);

  SharedRows shared_;
  std::optional<int> direction_;
  std::vector<int> rows_of_owned_;  ///< negative for a cell whose line is another rank's
  std::vector<int> lent_cells_;     ///< those cells
  /// The other cells, each with its row, in an order that goes through a vector and the rows in whole cache lines.
  std::vector<std::pair<int, int>> kept_cells_;
  std::vector<int> rows_of_remote_;
  StarForest remote_;        ///< from the lent cells to their rows
  std::vector<int> places_;  ///< of each row's slots
};

}  // namespace steadfast

#include "accelerate/packing.hpp"

#include "accelerate/kernels.hpp"

namespace steadfast {

Packing::Packing(const WeightLines& lines, int unknowns) {
  std::vector<int> cells(lines.count);
  for (const int line : lines.of_cell) ++cells[line];
  std::vector<int> next(lines.count);
  for (int line = 0; line < lines.count; ++line) {
    if (cells[line] == 0) continue;
    cells[line] = (cells[line] + kernels::column_padding - 1) / kernels::column_padding * kernels::column_padding;
    stretches_.push_back({line, size_, cells[line]});
    next[line] = size_;
    size_ += unknowns * cells[line];
  }
  places_.reserve(lines.of_cell.size() * unknowns);
  for (const int line : lines.of_cell) {
    for (int e = 0; e < unknowns; ++e) places_.push_back(next[line] + e * cells[line]);
    ++next[line];
  }
}

void Packing::pack(Vec vector, Column& column) const {
  column.resize(size_);
  const Reading entries(vector);
  for (std::size_t k = 0; k < entries.size(); ++k) column[places_[k]] = static_cast<float>(entries[k]);
}

void Packing::unpack(std::span<const double> packed, Vec vector) const {
  const Writing entries(vector);
  for (std::size_t k = 0; k < entries.size(); ++k) entries[k] = packed[places_[k]];
}

}  // namespace steadfast

#include "linear/stencil_operator.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "core/error.hpp"

namespace steadfast {
namespace {

constexpr const char* attachment = "steadfast operator";

int longest_row(MPI_Comm comm, const Pattern& pattern) {
  PetscInt longest = 0;
  for (std::size_t row = 1; row < pattern.starts.size(); ++row)
    longest = std::max(longest, pattern.starts[row] - pattern.starts[row - 1]);
  return static_cast<int>(reduced(comm, static_cast<double>(longest), MPI_MAX));
}

}  // namespace

StencilOperator* StencilOperator::find(Mat matrix) {
  return static_cast<StencilOperator*>(attached(reinterpret_cast<PetscObject>(matrix), attachment));
}

StencilOperator& StencilOperator::of(Mat matrix, const char* preconditioner) {
  StencilOperator* stencil = find(matrix);
  if (stencil == nullptr) {
    throw InputError("the preconditioner {} needs the whole grid's matrix, so it cannot be a sub-preconditioner",
                     preconditioner);
  }
  return *stencil;
}

void StencilOperator::attach_to(Mat matrix) { attach(reinterpret_cast<PetscObject>(matrix), attachment, this); }

void StencilOperator::set_point(Vec state, Vec mass) {
  state_ = state;
  mass_ = mass;
  current_.reset();
}

void StencilOperator::evaluate(Kind kind, double sharpening) {
  sharpening_ = sharpening;
  if (current_ == kind) return;
  current_ = kind;
  const int entries = layout().unknowns * layout().unknowns;
  slots_ = kind == Kind::split ? compact_slots + 1 : compact_slots;
  if (kind == Kind::exact) {
    if (!exact_) exact_ = std::make_unique<ExactJacobian>(residual_);
    slots_ = longest_row(layout().comm, exact_->pattern());
    if (slots_ > most_slots) throw InputError("too many cells meet at a node for pentadiagonal lines");
  }
  if (kind == Kind::upwind) return;
  const std::ptrdiff_t record = slots_ * entries;
  blocks_.resize(layout().owned_cells * record);
  if (kind == Kind::split) {
    compact_jacobian(residual_, state_, {.upwind = false}, slots_, [&](int first, int cells, const float* blocks) {
      std::copy_n(blocks, cells * record, blocks_.begin() + first * record);
    });
    return;
  }
  const std::vector<double> perimeters = residual_.geometry().perimeters();
  exact_->for_each_block(state_, nullptr, [&](int cell, int place, const double* block) {
    const std::size_t slot = static_cast<std::size_t>(cell) * slots_ + place - exact_->pattern().starts[cell];
    for (int entry = 0; entry < entries; ++entry)
      blocks_[slot * entries + entry] = static_cast<float>(block[entry] * perimeters[cell]);
  });
}

void StencilOperator::for_each_row(const RowVisitor& visit) const {
  if (current_ == Kind::upwind) return compact_jacobian(residual_, state_, {.sharpening = sharpening_}, slots_, visit);
  visit(0, layout().owned_cells, blocks_.data());
}

std::vector<PetscInt> StencilOperator::columns() const {
  std::vector<PetscInt> columns(static_cast<std::size_t>(layout().owned_cells) * slots_, -1);
  layout().for_each_index([&](const Patch& patch, int i, int j) {
    const int cell = patch.owned(i, j);
    auto slot = columns.begin() + static_cast<std::ptrdiff_t>(cell) * slots_;
    if (current_ == Kind::exact) {
      std::ranges::copy(exact_->pattern().row(cell), slot);
    } else {
      for (const int offset : {0, -1, 1, -patch.frame.pitch, patch.frame.pitch})
        *slot++ = layout().numbers[patch.frame.at(i, j) + offset];
    }
  });
  return columns;
}

std::vector<float> StencilOperator::perimeters() const {
  std::vector<float> result;
  result.reserve(static_cast<std::size_t>(layout().owned_cells) * layout().unknowns);
  for (const double perimeter : residual_.geometry().perimeters())
    result.insert(result.end(), layout().unknowns, static_cast<float>(perimeter));
  return result;
}

std::vector<float> StencilOperator::mass(double largest_cfl) const {
  // The perimeter times the fastest wave speed stands in for the sum of the spectral radii, twice over.
  const FreeStream& stream = residual_.equations().stream();
  const double speed = stream.constants.flow_speed;
  const double sound = residual_.equations().is_gas()
                           ? Compressible::sound(stream.start, speed, stream.constants).speed
                           : Incompressible::sound(stream.start, speed, stream.constants).speed;
  const int n = layout().unknowns;
  std::array<double, most_unknowns> least{};
  for (int e = 0; e < n; ++e) least[e] = 0.5 * (speed + sound) / largest_cfl * residual_.inertia(e);
  const Reading over_perimeter(mass_);
  std::vector<float> mass(over_perimeter.size());
  layout().for_each_cell([&](int cell, int k) {
    const double perimeter = 1 / residual_.geometry().metrics()[inverse_perimeter_plane][k];
    for (int e = 0; e < n; ++e) {
      const double entry = std::max(over_perimeter[cell * n + e], least[e]);
      mass[cell * n + e] = static_cast<float>(entry * perimeter);
    }
  });
  return mass;
}

void StencilOperator::assemble(Mat matrix, double largest_cfl) {
  evaluate(Kind::upwind);
  const int n = layout().unknowns;
  const std::vector<PetscInt> targets = columns();
  const std::vector<float> diagonal = mass(largest_cfl);
  std::vector<double> block(static_cast<std::size_t>(n) * n);
  check(MatZeroEntries(matrix));
  const std::vector<double> scales = residual_.geometry().of_cells(inverse_perimeter_plane);
  for_each_row([&](int first, int cells, const float* stored) {
    for (int cell = first; cell < first + cells; ++cell) {
      const PetscInt row = layout().first_number + cell;
      for (int slot = 0; slot < slots_; ++slot) {
        for (double& entry : block) entry = *stored++;
        for (int e = 0; e < n && slot == self_slot; ++e) block[e * n + e] += diagonal[cell * n + e];
        for (double& entry : block) entry *= scales[cell];
        check(MatSetValuesBlocked(matrix, 1, &row, 1, &targets[cell * slots_ + slot], block.data(), ADD_VALUES));
      }
    }
  });
  finish_assembly(matrix);
}

}  // namespace steadfast

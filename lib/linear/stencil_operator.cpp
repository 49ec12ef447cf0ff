#include "linear/stencil_operator.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "core/error.hpp"

namespace steadfast {
namespace {

constexpr const char* attachment = "steadfast operator";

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

void StencilOperator::evaluate(Kind kind) {
  if (current_ == kind) return;
  current_ = kind;
  const int entries = layout().unknowns * layout().unknowns;
  slots_ = kind == Kind::exact ? most_slots : kind == Kind::split ? compact_slots + 1 : compact_slots;
  if (kind == Kind::upwind) return;
  const std::ptrdiff_t record = slots_ * entries;
  blocks_.resize(layout().box.size() * record);
  if (kind == Kind::split) {
    compact_jacobian(residual_, state_, false, slots_, [&](int first, const float* blocks) {
      std::copy_n(blocks, layout().box.ni * record, blocks_.begin() + first * record);
    });
    return;
  }
  if (!exact_) exact_ = std::make_unique<ExactJacobian>(residual_);
  const std::vector<double> perimeters = residual_.geometry().perimeters();
  exact_->for_each_block(state_, nullptr, [&](int cell, int place, const double* block) {
    const std::size_t slot = static_cast<std::size_t>(cell) * slots_ + place - exact_->pattern().starts[cell];
    for (int entry = 0; entry < entries; ++entry)
      blocks_[slot * entries + entry] = static_cast<float>(block[entry] * perimeters[cell]);
  });
}

void StencilOperator::for_each_row(const RowVisitor& visit) const {
  if (current_ == Kind::upwind) return compact_jacobian(residual_, state_, true, slots_, visit);
  const std::size_t record = blocks_.size() / layout().box.size();
  for (int first = 0; first < layout().box.size(); first += layout().box.ni) visit(first, &blocks_[first * record]);
}

std::vector<PetscInt> StencilOperator::columns() const {
  std::vector<PetscInt> columns(static_cast<std::size_t>(layout().box.size()) * slots_, -1);
  const int pitch = layout().frame.pitch;
  layout().frame.for_each_cell([&](int cell, int k) {
    auto slot = columns.begin() + static_cast<std::ptrdiff_t>(cell) * slots_;
    if (current_ == Kind::exact) {
      const Pattern& pattern = exact_->pattern();
      std::copy(pattern.columns.begin() + pattern.starts[cell], pattern.columns.begin() + pattern.starts[cell + 1],
                slot);
    } else {
      for (const int offset : {0, -1, 1, -pitch, pitch}) *slot++ = layout().numbers[k + offset];
    }
  });
  return columns;
}

std::vector<float> StencilOperator::perimeters() const {
  std::vector<float> result;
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
  layout().frame.for_each_cell([&](int cell, int k) {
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
  for_each_row([&](int first, const float* stored) {
    for (int cell = first; cell < first + layout().box.ni; ++cell) {
      const int k = layout().frame.at(cell - first, first / layout().box.ni);
      for (int slot = 0; slot < slots_; ++slot) {
        for (double& entry : block) entry = *stored++;
        for (int e = 0; e < n && slot == self_slot; ++e) block[e * n + e] += diagonal[cell * n + e];
        for (double& entry : block) entry *= residual_.geometry().metrics()[inverse_perimeter_plane][k];
        check(MatSetValuesBlocked(matrix, 1, &layout().numbers[k], 1, &targets[cell * slots_ + slot], block.data(),
                                  ADD_VALUES));
      }
    }
  });
  check(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
}

}  // namespace steadfast

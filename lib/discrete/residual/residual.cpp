#include "discrete/residual/residual.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "discrete/residual/system.hpp"

namespace steadfast {
namespace {

/// Calls run(the processor's instruction set, a part's context, the place of its first unknown in a vector). The parts
/// are the strips, or without any the patches.
template <class Run>
void for_each_part(const Layout& layout, const Strips* strips, const KernelContext& context, const Run& run) {
  with_best_isa([&](auto isa) {
    if (strips == nullptr) {
      for (const Patch& patch : layout.patches)
        run(isa, focused(context, patch), std::ptrdiff_t{patch.first_cell} * layout.unknowns);
      return;
    }
    for (const Strip& strip : *strips) {
      const Patch& patch = layout.patches[strip.patch];
      const int cell = strip.first_cell - patch.first_cell;
      KernelContext on_strip = focused(context, patch);
      on_strip.frame = patch.frame.strip(cell % patch.box.ni, cell / patch.box.ni, strip.count);
      run(isa, on_strip, std::ptrdiff_t{strip.first_cell} * layout.unknowns);
    }
  });
}

/// The part of an array that may be null.
const double* from(const double* array, std::ptrdiff_t first) { return array == nullptr ? nullptr : array + first; }

PetscLogEvent product_event() {
  static const PetscLogEvent event = LoggedEvent::named("JacobianProduct");
  return event;
}

}  // namespace

Residual::Residual(const Layout& layout, const Geometry& geometry, const FlowDefinition& flow, bool followed_in_time)
    : layout_(layout),
      geometry_(geometry),
      equations_(flow, layout.segments),
      followed_in_time_(followed_in_time),
      boundaries_(layout, geometry.boundary) {
  context_.axisymmetric = geometry.is_axisymmetric;
  context_.compressible = equations_.is_gas();
  context_.model = equations_.model();
  context_.metrics = geometry.metrics();
  with_system(context_, [&]<class Sys>(Sys /*system*/) {
    constexpr int planes = turbulence_planes + Sys::variables;
    fields_.assign(std::size_t{2} * planes * layout.plane_size, 1.0);  // with their derivatives
    context_.fields = {fields_.data(), layout.plane_size, planes};
    const Patch& widest =
        *std::ranges::max_element(layout.patches, {}, [](const Patch& patch) { return patch.box.ni; });
    scratch_.resize(std::size_t{Sys::scratch_rows} * focused(context_, widest).scratch_pitch());
    context_.scratch = scratch_.data();
  });
  set_flow(flow);
  for (const Segment& segment : layout.segments) {
    if (!(segment.condition->is_free || segment.values.mass_flow) || !is_closed()) continue;
    throw InputError("{} on {} leaves the pressure free, and no other boundary sets it; use {} there",
                     segment.values.mass_flow ? "mass-flow" : segment.condition->name, side_name(segment),
                     segment.values.mass_flow ? "a plain outflow" : "outflow or farfield");
  }
}

void Residual::set_flow(const FlowDefinition& flow, std::span<const Segment> segments) {
  equations_ = FlowEquations(flow, segments);
  if (!followed_in_time_) scaling_ = RowScaling(equations_.stream());
  context_.flux = equations_.scheme().flux;
  context_.limiter = equations_.limiter();
  context_.first_order = flow.scheme.order == 1;
  context_.constants = equations_.stream().constants;
  boundaries_.set_flow(equations_);
  loaded_.reset();
}

void Residual::hold(std::optional<Couplings> couplings) {
  boundaries_.hold(std::move(couplings));
  loaded_.reset();
}

double Residual::inertia(int unknown) const {
  const int variable = unknown - equations_.flow_unknowns();
  return variable < 0 ? scaling_.inertia(unknown) : equations_.model()->variables[variable].inertia;
}

OwnedVec Residual::capacity() const {
  OwnedVec capacity = layout_.make_vector();
  const Writing entries(capacity);
  const int n = layout_.unknowns;
  const MetricView metrics = geometry_.metrics();
  layout_.for_each_cell([&](int cell, int k) {
    std::fill_n(&entries[cell * n], n, metrics[volume_plane][k] * metrics[inverse_perimeter_plane][k]);
    if (!equations_.is_gas()) entries[cell * n] = 0;
  });
  return capacity;
}

bool Residual::is_closed() const {
  return std::ranges::none_of(layout_.segments, [&](const Segment& segment) {
    return segment.fixes_pressure() ||
           (segment.condition->is_inlet && equations_.is_gas() && !segment.values.mass_flux);
  });
}

OwnedVec Residual::uniform_state() const {
  const bool has_passage = std::ranges::any_of(
      layout_.segments, [](const Segment& segment) { return segment.is_periodic() || segment.condition->is_inlet; });
  State<double> w = equations_.stream().start;
  if (is_closed() && !has_passage) w.u = w.v = 0;
  OwnedVec state = layout_.make_vector();
  with_system(context_, [&]<class Sys>(Sys /*system*/) {
    const Cell<Sys, double> cell = with_free_stream_turbulence<Sys>(w, context_.constants);
    const Writing q(state);
    for (std::size_t k = 0; k < q.size(); k += Sys::unknowns) cell.store_unknowns(&q[k]);
  });
  return state;
}

template <class FillOwned>
void Residual::load_with(Vec state, const double* direction, const FillOwned& fill_owned) const {
  const Reading unknowns(state);
  const std::array sent{unknowns.data(), direction};
  const int arrays = direction == nullptr ? 1 : 2;
  const int n = layout_.unknowns;
  for (int a = 0; a < arrays; ++a) {
    received_[a].resize(layout_.halo_positions.size() * n + 1);
    layout_.halo.start_fetch(sent[a], received_[a].data(), n);
  }
  fill_owned(unknowns.data());
  for (int a = 0; a < arrays; ++a) layout_.halo.finish_fetch(sent[a], received_[a].data(), n);

  with_system(context_, [&]<class Sys>(Sys /*system*/) {
    for (std::size_t leaf = 0; leaf < layout_.halo_positions.size(); ++leaf) {
      const double* values = &received_[0][leaf * n];
      if (direction == nullptr) {
        Cell<Sys, double>::from_unknowns(values).store(context_.fields, layout_.halo_positions[leaf]);
        continue;
      }
      std::array<Dual<double, 1>, Sys::unknowns> q{};
      for (int e = 0; e < Sys::unknowns; ++e) {
        q[e].value = values[e];
        q[e].slope[0] = received_[1][leaf * n + e];
      }
      Cell<Sys, Dual<double, 1>>::from_unknowns(q.data()).store(context_.fields, layout_.halo_positions[leaf]);
    }
  });
}

/// Fills the planes, and those of the derivatives along `direction` if there is one.
void Residual::load(Vec state, const double* direction, Derivative derivative) const {
  loaded_ = version_of(state);
  is_rounded_ = false;
  load_with(state, direction, [&](const double* unknowns) {
    for_each_part(layout_, nullptr, context_, [&](auto isa, const KernelContext& context, std::ptrdiff_t first) {
      kernels::fill_planes<isa>(context, unknowns + first, from(direction, first));
    });
  });
  boundaries_.fill_ghosts(context_, derivative);
}

StateView Residual::view(Vec state) const {
  if (loaded_ != version_of(state)) load(state, nullptr, Derivative::none);
  return {context_, boundaries_};
}

StateView Residual::single_view(Vec state) const {
  if (!singles_) singles_.emplace(geometry_, context_.fields, context_.metrics);
  const StateView loaded = view(state);
  if (!std::exchange(is_rounded_, true)) singles_->round_values();
  return loaded;
}

void Residual::release_singles() {
  singles_.reset();
  is_rounded_ = false;
}

void Residual::evaluate(Vec state, Vec result, Terms terms, const Strips* rows) const {
  static const PetscLogEvent event = LoggedEvent::named("Residual");
  const LoggedEvent logged(event);
  load(state, nullptr, Derivative::none);
  KernelContext context = context_;
  context.convective_only = terms == Terms::convective;
  if (rows != nullptr) check(VecZeroEntries(result));
  const Writing r(result);
  for_each_part(layout_, rows, context, [&](auto isa, const KernelContext& on_patch, std::ptrdiff_t first) {
    kernels::residual<isa>(on_patch, r.data() + first);
  });
  boundaries_.add_fluxes(context, r.data());
  scaling_.apply<double>(r, layout_.unknowns);
}

double Residual::norm_at(Vec state) const {
  const OwnedVec result = duplicate(state);
  evaluate(state, result);
  return norm_of(result);
}

double Residual::uniform_norm() const {
  const OwnedVec result = layout_.make_vector();
  evaluate(uniform_state(), result);
  int row = equations_.flow_unknowns();
  for (const TurbulenceVariable& variable : equations_.model()->variables) {
    if (variable.is_logarithmic) check(VecStrideSet(result, row, 0));
    ++row;
  }
  return norm_of(result);
}

template <class Kernel>
void Residual::sweep_slopes(Vec diagonal, const Reading& direction, Vec result, const Strips* rows,
                            const Kernel& kernel) const {
  std::optional<Reading> shift;
  if (diagonal != nullptr) shift.emplace(diagonal);
  if (rows != nullptr) check(VecZeroEntries(result));
  const Writing r(result);
  // The kernel adds the diagonal while each row is in the cache, unless the rows are still to be combined.
  const double* added_at_once = shift && !scaling_.is_active() ? shift->data() : nullptr;
  for_each_part(layout_, rows, context_, [&](auto isa, const KernelContext& context, std::ptrdiff_t first) {
    kernel(isa, context, from(added_at_once, first), direction.data() + first, r.data() + first);
  });
  boundaries_.add_fluxes(context_, r.data());
  scaling_.apply<double>(r, layout_.unknowns);
  if (!shift || added_at_once != nullptr) return;
  for (std::size_t k = 0; k < r.size(); ++k) r[k] += (*shift)[k] * direction[k];
}

void Residual::jacobian_times(Vec state, Vec diagonal, Vec direction, Vec result, Derivative derivative,
                              const Strips* rows) const {
  const LoggedEvent logged(product_event());
  const Reading v(direction);
  load(state, v.data(), derivative);
  sweep_slopes(diagonal, v, result, rows,
               [](auto isa, const auto&... arguments) { kernels::residual_derivative<isa>(arguments...); });
}

void Residual::single_jacobian_times(Vec state, Vec diagonal, Vec direction, Vec result) const {
  const LoggedEvent logged(product_event());
  single_view(state);
  const Reading v(direction);
  load_with(state, v.data(), [&](const double* /*unknowns*/) {
    for_each_part(layout_, nullptr, context_, [&](auto isa, const KernelContext& context, std::ptrdiff_t first) {
      kernels::fill_single_slopes<isa>(context, v.data() + first);
    });
    singles_->widen_edge_slopes();
  });
  boundaries_.fill_ghosts(context_, Derivative::exact);
  singles_->round_rim_slopes();
  sweep_slopes(diagonal, v, result, nullptr,
               [](auto isa, const auto&... arguments) { kernels::single_derivative<isa>(arguments...); });
}

void Residual::spectral_radii(Vec state, double beta, Radii& radii) const {
  for_each_part(layout_, nullptr, view(state).context,
                [&](auto isa, const KernelContext& context, std::ptrdiff_t first) {
                  const auto part = [&](AlignedVector<double>& array) {
                    array.resize(layout_.owned_cells + widest_vector);
                    return array.data() + first / layout_.unknowns;
                  };
                  const RadiusArrays arrays{{part(radii.convective[0]), part(radii.convective[1])},
                                            {part(radii.viscous[0]), part(radii.viscous[1])},
                                            part(radii.turbulence)};
                  kernels::spectral_radii<isa>(context, beta, arrays);
                });
}

}  // namespace steadfast

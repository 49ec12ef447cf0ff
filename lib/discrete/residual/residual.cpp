#include "discrete/residual/residual.hpp"

#include <petscdmda.h>

#include <algorithm>
#include <numeric>

#include "core/collective.hpp"
#include "discrete/layout/geometry.hpp"

namespace steadfast {
namespace {

KernelFlux kernel_flux(FluxKind flux) {
  return flux == FluxKind::roe        ? KernelFlux::roe
         : flux == FluxKind::van_leer ? KernelFlux::van_leer
                                      : KernelFlux::central;
}

KernelReconstruction kernel_reconstruction(const Case& setup) {
  if (setup.scheme.order == 1) return KernelReconstruction::first_order;
  switch (limiter_of(setup)) {
    case LimiterKind::van_albada:
      return KernelReconstruction::van_albada;
    case LimiterKind::koren:
      return KernelReconstruction::koren;
    default:
      return KernelReconstruction::muscl;
  }
}

/// The DMDA gives the vectors and their layout. Its ghost points know no cuts, so the halo is ours.
Handle<DM, DMDestroy> make_dmda(MPI_Comm comm, const Partition& partition, int unknowns) {
  std::array<std::vector<PetscInt>, 2> widths;
  for (int axis = 0; axis < 2; ++axis) {
    const std::vector<int>& starts = partition.starts[axis];
    for (int piece = 0; piece < partition.pieces(axis); ++piece)
      widths[axis].push_back(starts[piece + 1] - starts[piece]);
  }
  Handle<DM, DMDestroy> dmda;
  check(DMDACreate2d(comm, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DMDA_STENCIL_BOX, partition.cells().ni,
                     partition.cells().nj, partition.pieces(0), partition.pieces(1), unknowns, 0, widths[0].data(),
                     widths[1].data(), dmda.out()));
  check(DMSetUp(dmda));
  return dmda;
}

}  // namespace

Discretization::Discretization(MPI_Comm comm, const Case& setup, const Domain& domain, Partition partition)
    : Discretization(comm, setup, Atlas(domain, setup.flow.model != Model::euler), std::move(partition)) {}

Discretization::Discretization(MPI_Comm comm, const Case& setup, const Atlas& atlas, Partition partition)
    : comm_(comm),
      stream_(setup),
      partition_(std::move(partition)),
      box_(partition_.box(rank_of(comm))),
      frame_(box_.ni, box_.nj),
      nodes_(box_.ni + 1, box_.nj + 1),
      segments_(atlas.domain().segments),
      line_axis_(wall_normal_axis(atlas.domain())),
      halo_(comm, atlas, partition_, frame_),
      boundaries_(comm, atlas, box_, frame_),
      metrics_(make_metrics(atlas, box_, frame_, setup)),
      fields_(static_cast<std::size_t>(2 * field_planes) * frame_.size, 1.0) {
  for (int j = 0; j < nodes_.nj; ++j) {
    for (int i = 0; i < nodes_.ni; ++i) nodes_(i, j) = atlas.domain().grid(box_.i0 + i, box_.j0 + j);
  }
  context_.compressible = setup.flow.fluid == Fluid::compressible;
  context_.viscous = setup.flow.model != Model::euler;
  context_.turbulent = setup.flow.model == Model::spalart_allmaras;
  context_.frame = frame_;
  context_.fields = {fields_.data(), frame_.size, field_planes};
  context_.metrics = {metrics_.data(), frame_.size};
  scratch_.resize(static_cast<std::size_t>(KernelContext::scratch_rows) * context_.scratch_pitch());
  context_.scratch = scratch_.data();
  dmda_ = make_dmda(comm, partition_, unknowns());
  set_flow(setup);
}

void Discretization::set_flow(const Case& setup) {
  setup_ = setup;
  stream_ = Stream(setup);
  context_.flux = kernel_flux(setup.scheme.flux);
  context_.reconstruction = kernel_reconstruction(setup);
  context_.constants = stream_.constants;
  boundaries_.set_flow(setup);
}

OwnedVec Discretization::make_vector() const {
  OwnedVec vector;
  check(DMCreateGlobalVector(dmda_, vector.out()));
  return vector;
}

bool Discretization::is_closed() const {
  return std::none_of(segments_.begin(), segments_.end(), [&](const Segment& segment) {
    return segment.condition == Condition::farfield || segment.condition == Condition::outflow ||
           segment.condition == Condition::state || (segment.condition == Condition::inflow && context_.compressible);
  });
}

void Discretization::set_uniform(Vec state) const {
  const bool has_passage = std::any_of(segments_.begin(), segments_.end(), [](const Segment& segment) {
    return length(segment.link.shift) > 0 || segment.condition == Condition::inflow;
  });
  State<double> w = stream_.state;
  if (is_closed() && !has_passage) w.u = w.v = 0;
  const Writing q(state);
  with_system(context_, [&]<class Sys>(Sys /*system*/) {
    const auto conserved = Sys::Medium::conserved(w);
    for_each_cell([&](int cell, int /*k*/) {
      for (int e = 0; e < Sys::unknowns; ++e) q[cell * Sys::unknowns + e] = e < Sys::flow ? conserved[e] : stream_.nu;
    });
  });
}

void Discretization::load(Vec state) {
  halo_.fill(context_, Reading(state).data(), nullptr);
  boundaries_.fill_ghosts(context_, Derivative::none);
}

void Discretization::sum_fluxes(const KernelContext& context, Vec state, Vec result) {
  static const PetscLogEvent event = LoggedEvent::named("Residual");
  const LoggedEvent logged(event);
  load(state);
  const Writing r(result);
  with_best_isa([&](auto isa) { kernels::residual<isa>(context, r.data()); });
  boundaries_.add_fluxes(context, r.data());
}

void Discretization::residual(Vec state, Vec result) { sum_fluxes(context_, state, result); }

void Discretization::convective_residual(Vec state, Vec result) {
  KernelContext context = context_;
  if (context.flux == KernelFlux::central) context.flux = KernelFlux::mean;
  context.viscous = context.turbulent;
  sum_fluxes(context, state, result);
}

void Discretization::jacobian_times(Vec state, Vec diagonal, Vec direction, Vec result, Derivative derivative) {
  static const PetscLogEvent event = LoggedEvent::named("JacobianProduct");
  const LoggedEvent logged(event);
  const Reading v(direction);
  halo_.fill(context_, Reading(state).data(), v.data());
  boundaries_.fill_ghosts(context_, derivative);
  std::optional<Reading> shift;
  if (diagonal != nullptr) shift.emplace(diagonal);
  const Writing r(result);
  with_best_isa([&](auto isa) {
    kernels::residual_derivative<isa>(context_, shift ? shift->data() : nullptr, v.data(), r.data());
  });
  boundaries_.add_fluxes(context_, r.data());
}

void Discretization::compact_jacobian(const CompactScheme& scheme, const RowVisitor& visit) const {
  static const PetscLogEvent event = LoggedEvent::named("CompactJacobian");
  const LoggedEvent logged(event);
  KernelContext context = context_;
  if (scheme.upwind && context.flux == KernelFlux::central) {
    context.flux = KernelFlux::roe;
    context.constants.convective_floor = 8 * context.constants.fourth_difference;
  }
  AlignedVector<float> blocks(static_cast<std::size_t>(box_.ni + kernels::compact_overrun) * scheme.slots * unknowns() *
                              unknowns());
  for (int j = 0; j < box_.nj; ++j) {
    with_best_isa([&](auto isa) { kernels::compact_row<isa>(context, scheme.slots, j, blocks.data()); });
    boundaries_.add_compact_row(context, scheme.slots, j, blocks.data());
    visit(j * box_.ni, blocks.data());
  }
}

void Discretization::spectral_radii(double beta, Radii& radii) const {
  const auto sized = [&](AlignedVector<double>& array) {
    array.resize(box_.size() + 8);
    return array.data();
  };
  const RadiusArrays arrays{{sized(radii.convective[0]), sized(radii.convective[1])},
                            {sized(radii.viscous[0]), sized(radii.viscous[1])},
                            sized(radii.turbulence)};
  with_best_isa([&](auto isa) { kernels::spectral_radii<isa>(context_, beta, arrays); });
}

std::vector<double> Discretization::cell_metric(MetricPlane plane) const {
  std::vector<double> values(box_.size());
  for_each_cell([&](int cell, int k) { values[cell] = context_.metrics[plane][k]; });
  return values;
}

}  // namespace steadfast

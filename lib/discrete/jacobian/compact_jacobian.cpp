#include "discrete/jacobian/jacobians.hpp"
#include "discrete/residual/boundary_state.hpp"
#include "physics/flux/fluxes.hpp"

namespace steadfast {
namespace {

/// An incomplete factorisation grows along its rows, so from this many cells on it bears less sharpening, and
/// none beside the shocks of an inviscid flow.
constexpr double fine_grid = 100000;

/// Adds a boundary face's part to the blocks of its cell.
template <class Sys>
void add_face(const KernelContext& context, const BoundaryFace& face, const BoundarySite& site, double back_pressure,
              const FreeStream& stream, int slots, float* blocks) {
  constexpr int n = Sys::unknowns;
  using D = Dual<double, n>;
  const Cell<Sys, D> first = seeded_cell<Sys, D>(context.fields, face.cell, 0);
  const Cell<Sys, D> on_face = on_boundary(face, site, first, {first.w, first.w, D(0.0), D(back_pressure)}, stream);
  const auto convective = Sys::Medium::flux(on_face.w, face.normal());
  std::array<D, n> outflow;
  for (int e = 0; e < n; ++e) outflow[e] = e < Sys::flow ? convective[e] : D(0.0);
  if constexpr (Sys::viscous) {
    const Cell<Sys, D> ghost = ghost_beyond(face, on_face, first);
    const bool is_left = face.inward < 0;
    const auto terms = two_point_viscous_terms(is_left ? first : ghost, is_left ? ghost : first, context, face.axis(),
                                               face.plane_index());
    for (int e = 0; e < n; ++e) outflow[e] = outflow[e] + (is_left ? terms[e] : -terms[Sys::right_term(e)]);
  }
  for (int entry = 0; entry < n * n; ++entry) {
    const auto slope = static_cast<float>(outflow[entry % n].slope[entry / n] * face.geometry.area);
    blocks[self_slot * n * n + entry] += slope;
    if (slots > self_i_slot && face.axis() == 0) blocks[self_i_slot * n * n + entry] += slope;
  }
}

/// Adds the hoop force of cell k to its own block. Pressure's part cancels what the faces give, axis by axis.
template <class Sys>
void add_hoop_force(const KernelContext& context, int k, int slots, float* blocks) {
  constexpr int n = Sys::unknowns;
  using D = Dual<double, n>;
  const Cell<Sys, D> cell = seeded_cell<Sys, D>(context.fields, k, 0);
  Surroundings<double, Sys::variables> around{};
  if constexpr (Sys::turbulent) around = surroundings_at<Sys, double>(context, k);
  const D force = hoop_force(context, k, cell, around.template as<D>());
  const auto radial_area = [&](int face) {
    return context.metrics[area_planes][face] * context.metrics[normal_y_planes][face];
  };
  const D on_i_faces = cell.w.p * (radial_area(k + 1) - radial_area(k));
  for (int unknown = 0; unknown < n; ++unknown) {
    blocks[(self_slot * n + unknown) * n + 2] -= static_cast<float>(force.slope[unknown]);
    if (slots > self_i_slot)
      blocks[(self_i_slot * n + unknown) * n + 2] -= static_cast<float>(on_i_faces.slope[unknown]);
  }
}

}  // namespace

void compact_jacobian(const Residual& residual, Vec state, CompactForm form, int slots, const RowVisitor& visit) {
  static const PetscLogEvent event = LoggedEvent::named("CompactJacobian");
  const LoggedEvent logged(event);
  const StateView view = residual.single_view(state);
  KernelContext context = view.context;
  const FlowEquations& equations = residual.equations();
  const bool is_fine = residual.layout().cell_count() >= fine_grid;
  const bool bears_sharpening = !is_fine || equations.model()->viscous || !equations.expects_shocks();
  if (form.upwind && equations.scheme().reach() == 2 && bears_sharpening) context.sharpening = form.sharpening;
  const double narrowing = context.limiter->is_centred ? (is_fine ? 0.5 : 1) * context.constants.narrowed_share() : 0;
  if (form.upwind && !context.flux->upwind) {
    context.flux = Fluxes::choose<Roe>();
    context.constants.convective_floor =
        8 * context.constants.fourth_difference * std::sqrt(context.constants.sound_scale);
  }
  const Layout& layout = residual.layout();
  const BoundaryGeometry& boundary = residual.geometry().boundary;
  const std::size_t per_cell = slots * square(layout.unknowns);
  AlignedVector<float> blocks;
  auto next_face = boundary.by_cell.begin();
  for (const Patch& patch : layout.patches) {
    context = focused(context, patch);
    context.narrowing.fill(narrowing);
    // Along a duct it would take three times the iterations behind a step.
    if (equations.is_duct()) context.narrowing[context.wall_axis] = 0;
    const int ni = patch.box.ni;
    blocks.resize(std::max(blocks.size(), (ni + widest_vector) * per_cell));
    for (int j = 0, first = patch.first_cell; j < patch.box.nj; ++j, first += ni) {
      with_best_isa([&](auto isa) { kernels::compact_row<isa>(context, slots, j, blocks.data()); });
      with_system(context, [&]<class Sys>(Sys /*system*/) {
        for (; next_face != boundary.by_cell.end() && boundary.faces[*next_face].owned < first + ni; ++next_face) {
          const BoundaryFace& face = boundary.faces[*next_face];
          add_face<Sys>(context, face, view.boundaries.site(*next_face), view.boundaries.back_pressure(*next_face),
                        residual.equations().stream(), slots, &blocks[(face.owned - first) * per_cell]);
        }
        for (int i = 0; context.axisymmetric && i < ni; ++i)
          add_hoop_force<Sys>(context, context.frame.at(i, j), slots, &blocks[i * per_cell]);
      });
      residual.scaling().apply<float>({blocks.data(), ni * per_cell}, layout.unknowns);
      visit(first, ni, blocks.data());
    }
  }
}

}  // namespace steadfast

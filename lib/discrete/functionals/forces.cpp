#include "discrete/functionals/forces.hpp"

#include <fmt/format.h>

#include <numbers>
#include <set>

#include "core/collective.hpp"
#include "discrete/functionals/wall_loads.hpp"
#include "discrete/residual/system.hpp"

namespace steadfast {
namespace {

/// What a face adds to the coefficients, which is linear in its load.
Forces forces_from(const Residual& residual, const BoundaryFace& face, const WallLoad& load) {
  const ReferenceSettings& reference = residual.equations().definition().reference;
  const FreeStream& stream = residual.equations().stream();
  const Point downstream{stream.direction.x, stream.direction.y};
  const bool is_round = residual.geometry().is_axisymmetric;
  const double area = is_round ? std::numbers::pi / 4 * square(reference.size()) : reference.size();
  const double scale = face.geometry.area / (stream.dynamic_pressure() * area);
  const FaceLoad scaled{scale * load.pressure * face.geometry.normal, scale * load.traction,
                        (1 / reference.size()) * (face.geometry.centre - reference.centre()), downstream, is_round};
  Forces forces;
  for (const Functional& functional : functionals) forces[functional] = functional.share(scaled);
  return forces;
}

/// The forces on `count` parts of the walls. `part_of` gives a face's.
template <class PartOf>
std::vector<Forces> forces_on_parts(const Residual& residual, Vec state, std::size_t count, const PartOf& part_of) {
  std::vector<Forces> sums(count);
  for_each_wall_face(residual, state, [&](const BoundaryFace& face, const WallLoad& load) {
    sums[part_of(face)].add(forces_from(residual, face, load));
  });
  reduce(residual.layout().comm, {sums[0].values.data(), count * functionals.size()}, MPI_SUM);
  return sums;
}

template <class T>
std::vector<CellForces> on_cells(const Residual& residual, Vec state) {
  std::vector<CellForces> all;
  for_each_wall_face<T>(residual, state, [&](const BoundaryFace& face, const WallLoad& load) {
    if (!face.segment.is_tunnel_wall) all.push_back({face.owned, forces_from(residual, face, load)});
  });
  return all;
}

/// Averaged over the mass that crosses either way, so that the means exist where as much leaves as enters.
void add_totals(BoundaryReport& report, const std::vector<Crossing>& faces, int segment,
                const FlowEquations& equations) {
  const bool is_gas = equations.is_gas();
  std::array<double, 3> sums{};
  for (const Crossing& face : faces) {
    if (face.segment != segment) continue;
    const State<double>& w = face.state;
    const double weight = std::abs(face.mass_flow);
    report.mass_flow += face.mass_flow;
    sums[0] += weight;
    sums[1] +=
        weight * (is_gas ? Compressible::gamma * Compressible::total_pressure(w) : w.p + 0.5 * (w.u * w.u + w.v * w.v));
    sums[2] += is_gas ? weight * Compressible::total_temperature(w) : 0;
  }
  if (!(sums[0] > 0)) return;
  report.total_pressure = sums[1] / sums[0] / square(equations.unit_of_speed());
  if (is_gas) report.total_temperature = sums[2] / sums[0];
}

}  // namespace

Forces forces_of(const Residual& residual, Vec state) {
  return forces_on_parts(residual, state, 2,
                         [](const BoundaryFace& face) { return face.segment.is_tunnel_wall ? 1 : 0; })[0];
}

std::vector<Forces> forces_by_segment(const Residual& residual, Vec state) {
  return forces_on_parts(residual, state, residual.layout().segments.size(),
                         [](const BoundaryFace& face) { return face.segment_number; });
}

std::vector<CellForces> forces_by_face(const Residual& residual, Vec state) {
  return on_cells<double>(residual, state);
}

std::vector<CellForces> force_slopes_by_face(const Residual& residual, Vec state) {
  return on_cells<Dual<double, 1>>(residual, state);
}

std::vector<Crossing> crossings_of(const Residual& residual, Vec state) {
  const StateView view = residual.view(state);
  const Constants& constants = view.context.constants;
  const BoundaryGeometry& boundary = residual.geometry().boundary;
  std::set<int> wall_cells;
  std::vector<Crossing> own;
  for (std::size_t n = 0; n < boundary.faces.size(); ++n) {  // the walls come first
    const BoundaryFace& face = boundary.faces[n];
    if (face.owned < 0) continue;
    if (face.segment.condition->no_slip && view.context.model->viscous) wall_cells.insert(face.owned);
    if (face.segment.condition->is_wall) continue;
    const State<double>& w = view.boundaries.state(n);
    const State<double> inside = state_at<Compressible, double>(view.context.fields, face.cell);
    const BoundarySite& site = view.boundaries.site(n);
    const double outward = face.is_mirror ? 0 : normal_velocity(w, face.normal());
    own.push_back({face.segment_number, face.geometry.centre, face.geometry.normal, face.geometry.area, w, site.outer,
                   w.rho * outward * face.geometry.area / constants.speed, outward / constants.flow_speed,
                   view.context.compressible ? outward / std::sqrt(Compressible::temperature(w)) : 0,
                   view.context.compressible ? Compressible::normal_mach(inside, face.normal()) : 0,
                   site.has_back_pressure, wall_cells.contains(face.owned)});
  }
  return gathered(residual.layout().comm, own);
}

std::vector<BoundaryReport> boundary_reports(const Residual& residual, Vec state) {
  const std::vector<Segment>& segments = residual.layout().segments;
  const std::vector<Crossing> faces = crossings_of(residual, state);
  const std::vector<Forces> forces = forces_by_segment(residual, state);
  std::vector<double> heats(segments.size());
  for_each_wall_face(residual, state, [&](const BoundaryFace& face, const WallLoad& load) {
    heats[face.segment_number] += face.geometry.area * load.heat_flux;
  });
  reduce(residual.layout().comm, heats, MPI_SUM);
  const FlowEquations& equations = residual.equations();
  const double speed = equations.stream().constants.speed;
  std::vector<BoundaryReport> reports;
  for (int n = 0; n < std::ssize(segments); ++n) {
    if (segments[n].is_connection()) continue;
    BoundaryReport& report = reports.emplace_back(BoundaryReport{.segment = segments[n], .forces = forces[n]});
    add_totals(report, faces, n, equations);
    const ConditionValues& values = segments[n].values;
    const bool conducts = segments[n].condition->no_slip && equations.is_gas() && equations.model()->viscous;
    if (conducts && (values.temperature || values.heat_flux)) report.heat = heats[n] / (speed * speed * speed);
  }
  return reports;
}

std::vector<Throughput> transfers_of(const std::vector<BoundaryReport>& reports) {
  std::vector<Throughput> mass_flows, heats, transfers;
  for (const BoundaryReport& report : reports) {
    if (report.segment.condition->is_outlet) mass_flows.push_back({"mass_flow", report.mass_flow, &report.segment});
    if (report.heat) heats.push_back({"heat", *report.heat, &report.segment});
  }
  for (const std::vector<Throughput>& parts : {mass_flows, heats}) {
    double sum = 0;
    for (std::size_t k = 0; k < parts.size(); ++k) {
      sum += transfers.emplace_back(parts[k]).value;
      if (parts.size() > 1) transfers.back().name += fmt::format("_{}", k + 1);
    }
    if (parts.size() > 1) transfers.push_back({parts[0].name, sum});
  }
  return transfers;
}

Integrals integrals_of(const Forces& forces, const std::vector<BoundaryReport>& reports) {
  Integrals integrals;
  for (const Throughput& transfer : transfers_of(reports)) integrals.emplace(transfer.name, transfer.value);
  for (const Functional& functional : functionals) integrals.emplace(functional.name, forces[functional]);
  return integrals;
}

}  // namespace steadfast

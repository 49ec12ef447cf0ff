#include "discrete/state/flow_field.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "discrete/residual/outer_states.hpp"
#include "discrete/residual/stencils.hpp"

namespace steadfast {
namespace {

/// Calls visit(number among the owned cells, index in the planes, the context on that cell's patch).
template <class Visit>
void for_each_stencil(const Layout& layout, const KernelContext& context, const Visit& visit) {
  for (const Patch& patch : layout.patches) {
    const KernelContext on_patch = focused(context, patch);
    patch.frame.for_each_cell([&](int cell, int k) { visit(patch.first_cell + cell, k, on_patch); });
  }
}

/// Gives the model's variables the values that suit another model's eddy viscosity, over the free stream's laminar one.
void set_eddy_viscosity(const Residual& residual, const double* eddy, Vec state) {
  const KernelContext& context = residual.view(state).context;
  const Writing q(state);
  with_system(context, [&]<class Sys>(Sys /*system*/) {
    if constexpr (Sys::turbulent) {
      for_each_stencil(residual.layout(), context, [&](int cell, int k, const KernelContext& on_patch) {
        auto values = Cell<Sys, double>::at(context.fields, k);
        values.turbulence = Sys::Model::with_eddy_viscosity(
            eddy[cell] * context.constants.viscosity / values.w.rho, local_flow(values, context.constants),
            surroundings_at<Sys, double>(on_patch, k), context.constants);
        values.store_unknowns(&q[cell * Sys::unknowns]);
      });
    }
  });
}

/// What turns a model's variable into the one that users see, which refers to the free stream's speed.
double unit_of(const TurbulenceVariable& variable, const Constants& constants) {
  return variable.is_over_speed_squared ? square(constants.speed / constants.model_speed) : 1;
}

/// The user's unit of an unknown, in the solver's.
double unit_of_unknown(const FlowEquations& equations, int unknown) {
  return unknown >= equations.flow_unknowns() ? 1 : std::pow(equations.unit_of_speed(), unknown == 0 ? 2 : 1);
}

struct BlockBox {
  int block;
  Box box;
};

/// Copies the rows of a box into a block whose rows have this length, and returns where the next box begins.
template <class T>
const T* paste(const T* from, Box box, T* block, std::size_t row_length) {
  for (int j = 0; j < box.nj; ++j, from += box.ni)
    std::copy_n(from, box.ni, block + (box.j0 + j) * row_length + box.i0);
  return from;
}

}  // namespace

FlowField field_of(const Residual& residual, Vec state) {
  const Layout& layout = residual.layout();
  FlowField field{layout.partition.blocks(), {}, {}};
  for (const Patch& patch : layout.patches)
    field.parts.push_back({patch.block, patch.box, residual.geometry().nodes_of(patch)});
  const KernelContext& context = residual.view(state).context;
  const Constants& constants = context.constants;
  const Reading q(state);
  with_system(context, [&]<class Sys>(Sys /*system*/) {
    using Values = Cell<Sys, double>;
    const auto add = [&](std::string_view name, const auto& value) {
      std::vector<double>& values = field.variables[std::string(name)];
      for (std::size_t k = 0; k < q.size(); k += Sys::unknowns) values.push_back(value(Values::from_unknowns(&q[k])));
    };
    const double speed = residual.equations().unit_of_speed();
    add("u", [&](const Values& cell) { return cell.w.u / speed; });
    add("v", [&](const Values& cell) { return cell.w.v / speed; });
    add("pressure", [&](const Values& cell) { return cell.w.p / (speed * speed); });
    if constexpr (Sys::Medium::compressible) {
      add("density", [](const Values& cell) { return cell.w.rho; });
      add("temperature", [](const Values& cell) { return cell.temperature; });
      add("mach",
          [](const Values& cell) { return std::sqrt((square(cell.w.u) + square(cell.w.v)) / cell.temperature); });
    }
    if constexpr (Sys::turbulent) {
      for (int s = 0; s < Sys::variables; ++s)
        add(Sys::variable(s).name,
            [&](const Values& cell) { return cell.turbulence[s] / unit_of(Sys::variable(s), constants); });
      std::vector<double>& eddy = field.variables["eddy_viscosity"];
      for_each_stencil(layout, context, [&](int /*cell*/, int k, const KernelContext& on_patch) {
        const auto flow = local_flow(Values::at(context.fields, k), constants);
        const double kinematic = Sys::Model::eddy_viscosity(flow, surroundings_at<Sys, double>(on_patch, k), constants);
        eddy.push_back(flow.rho * kinematic / constants.viscosity);
      });
    }
  });
  return field;
}

void set_state(const Residual& residual, const FlowField& field, const FlowSettings& origin, Vec state) {
  const FreeStream& stream = residual.equations().stream();
  const bool was_gas = origin.fluid == Fluid::compressible;
  const double speed_ratio = stream.constants.speed / (was_gas ? origin.mach.value() : 1);
  const double old_pressure = was_gas ? 1 / Compressible::gamma : 0;
  // The stream is turned as a whole, while the flow that a wall has slowed keeps its direction.
  const Direction<double> old_direction = direction_at(origin.alpha);
  const Point turn =
      stream.constants.speed * Point{stream.direction.x - old_direction.x, stream.direction.y - old_direction.y};

  const auto variable = [&](std::string_view name) {
    const auto found = field.variables.find(name);
    return found == field.variables.end() ? nullptr : found->second.data();
  };
  const double* density = variable("density");
  const double* u = field.variables.at("u").data();
  const double* v = field.variables.at("v").data();
  const double* pressure = field.variables.at("pressure").data();
  const bool is_same_model = origin.solved_model() == residual.equations().model();
  with_system(residual.equations().is_gas(), residual.equations().model(), [&]<class Sys>(Sys /*system*/) {
    const Writing q(state);
    for (int cell = 0; cell < residual.layout().owned_cells; ++cell) {
      const Point velocity = speed_ratio * Point{u[cell], v[cell]};
      const Point turned = velocity + std::min(dot(velocity, velocity) / square(stream.constants.speed), 1.0) * turn;
      State<double> w{1, turned.x, turned.y, stream.state.p + square(speed_ratio) * (pressure[cell] - old_pressure)};
      if constexpr (Sys::Medium::compressible) {
        w.p = std::max(w.p, 0.1 * (was_gas ? pressure[cell] : stream.state.p));
        w.rho = density != nullptr ? density[cell] * std::pow(w.p / pressure[cell], 1 / Compressible::gamma)
                                   : std::pow(w.p / stream.state.p, 1 / Compressible::gamma);
      }
      Cell<Sys, double> values = with_free_stream_turbulence<Sys>(w, stream.constants);
      for (int s = 0; s < Sys::variables && is_same_model; ++s)
        if (const double* stored = variable(Sys::variable(s).name))
          values.turbulence[s] = stored[cell] * unit_of(Sys::variable(s), stream.constants);
      values.store_unknowns(&q[cell * Sys::unknowns]);
    }
  });
  if (const double* eddy = variable("eddy_viscosity"); eddy != nullptr && !is_same_model)
    set_eddy_viscosity(residual, eddy, state);
}

FlowField::Arrays arrays_of(const Residual& residual, Vec vector) {
  const Layout& layout = residual.layout();
  FlowField::Arrays arrays;
  const Reading entries(vector);
  for (int e = 0; e < layout.unknowns; ++e) {
    std::vector<double>& values = arrays[std::to_string(e + 1)];
    const double unit = unit_of_unknown(residual.equations(), e);
    for (std::size_t k = e; k < entries.size(); k += layout.unknowns) values.push_back(entries[k] / unit);
  }
  return arrays;
}

OwnedVec vector_of(const Residual& residual, const FlowField::Arrays& arrays) {
  const Layout& layout = residual.layout();
  if (std::ssize(arrays) != layout.unknowns) return {};
  OwnedVec vector = layout.make_vector();
  for (int e = 0; e < layout.unknowns; ++e) {
    const auto found = arrays.find(std::to_string(e + 1));
    if (found == arrays.end()) return {};
    const Writing entries(vector);
    const double unit = unit_of_unknown(residual.equations(), e);
    for (int cell = 0; cell < layout.owned_cells; ++cell)
      entries[cell * layout.unknowns + e] = unit * found->second[cell];
  }
  return vector;
}

FlowField whole_field(MPI_Comm comm, const FlowField& field) {
  FlowField whole{field.blocks, {}, {}};
  std::vector<std::size_t> first_cell{0};
  for (const auto [ni, nj] : field.blocks) {
    whole.parts.push_back({static_cast<int>(whole.parts.size()), {0, 0, ni, nj}, Grid(ni + 1, nj + 1)});
    first_cell.push_back(first_cell.back() + whole.parts.back().box.size());
  }

  std::vector<BlockBox> places;
  std::vector<Point> nodes;
  for (const FieldPart& part : field.parts) {
    places.push_back({part.block, part.box});
    nodes.insert(nodes.end(), part.nodes.nodes.begin(), part.nodes.nodes.end());
  }
  places = gathered(comm, places);
  nodes = gathered(comm, nodes);
  const Point* node = nodes.data();
  for (const auto& [block, box] : places) {
    Grid& grid = whole.parts[block].nodes;
    node = paste(node, {box.i0, box.j0, box.ni + 1, box.nj + 1}, grid.nodes.data(), grid.ni);
  }

  for (const auto& [name, own] : field.variables) {
    const std::vector<double> by_rank = gathered(comm, own);
    std::vector<double>& values = whole.variables[name] = std::vector<double>(first_cell.back());
    const double* value = by_rank.data();
    for (const auto& [block, box] : places)
      value = paste(value, box, &values[first_cell[block]], field.blocks[block].ni);
  }
  return whole;
}

}  // namespace steadfast

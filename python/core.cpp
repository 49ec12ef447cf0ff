// The extension steadfast._core: steadfast/api.hpp and the files of an optimisation, in Python's own types. The package
// round it is the interface.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "api/conversions.hpp"
#include "core/collective.hpp"
#include "platform/guest.hpp"
#include "study/optimization.hpp"
#include "turn.hpp"

namespace {

namespace py = pybind11;
namespace api = steadfast::api;
using steadfast::python::Turn;

using Numbers = py::array_t<double, py::array::c_style | py::array::forcecast>;
using Arrays = std::map<std::string, Numbers>;

/// Runs the action while other Python threads go on, but for those that would use PETSc too.
template <class Action>
auto in_library(const Action& action) {
  const py::gil_scoped_release others_may_run;
  const Turn turn;
  return action();
}

/// A message may quote the name of a file, which need not be UTF-8.
py::str text_of(const std::string& bytes) {
  return py::reinterpret_steal<py::str>(PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "replace"));
}

py::list list_of(const std::vector<std::string>& messages) {
  py::list list;
  for (const std::string& message : messages) list.append(text_of(message));
  return list;
}

MPI_Comm comm_of(std::optional<int> handle) { return handle ? MPI_Comm_f2c(*handle) : MPI_COMM_WORLD; }

api::Array array_of(const Numbers& numbers) {
  return {static_cast<int>(numbers.shape(1)),
          static_cast<int>(numbers.shape(0)),
          {numbers.data(), numbers.data() + numbers.size()}};
}

Numbers numbers_of(const api::Array& array) { return Numbers({array.nj, array.ni}, array.values.data()); }

std::vector<api::Block> blocks_of(const std::vector<Arrays>& blocks) {
  std::vector<api::Block> converted;
  for (const Arrays& arrays : blocks) {
    api::Block& block = converted.emplace_back();
    for (const auto& [name, numbers] : arrays)
      (name == "x" ? block.x : name == "y" ? block.y : block.flow[name]) = array_of(numbers);
  }
  return converted;
}

py::list list_of(const std::vector<api::Block>& blocks) {
  using namespace py::literals;
  py::list list;
  for (const api::Block& block : blocks) {
    py::dict arrays("x"_a = numbers_of(block.x), "y"_a = numbers_of(block.y));
    for (const auto& [name, array] : block.flow) arrays[name.c_str()] = numbers_of(array);
    list.append(arrays);
  }
  return list;
}

template <class Row, class Member>
py::list column_of(const std::vector<Row>& rows, Member Row::*member) {
  py::list values;
  for (const Row& row : rows) values.append(row.*member);
  return values;
}

py::dict dict_of(const api::Result& result) {
  using api::Step;
  using namespace py::literals;
  py::dict surface("side"_a = column_of(result.surface, &api::Face::side));
  for (const auto& [name, values] : result.surface_columns)
    surface[name.c_str()] = Numbers(std::ssize(values), values.data());
  const auto steps = [&](auto member) { return column_of(result.history, member); };
  return py::dict(
      "summary"_a = result.summary, "directory"_a = py::bytes(result.directory.string()),
      "notes"_a = list_of(result.notes), "blocks"_a = list_of(result.blocks), "surface"_a = surface,
      "history"_a = py::dict("level"_a = steps(&Step::level), "iteration"_a = steps(&Step::iteration),
                             "seconds"_a = steps(&Step::seconds), "residual"_a = steps(&Step::residual),
                             "cl"_a = steps(&Step::cl), "cd"_a = steps(&Step::cd), "time"_a = steps(&Step::time)));
}

py::list list_of(const std::vector<api::Result>& results) {
  py::list list;
  for (const api::Result& result : results) list.append(dict_of(result));
  return list;
}

using Texts = std::map<std::string, std::string>;

api::Options options_of(const Texts& texts) { return {texts.begin(), texts.end()}; }

/// All that a call is given.
struct Request {
  Request(const std::string& file, const Texts& options, const std::vector<std::array<double, 2>>& airfoil,
          const std::vector<Arrays>& grid, const std::string& directory, py::function on_step)
      : input{file, options_of(options), {}, blocks_of(grid)}, control{directory} {
    for (const auto [x, y] : airfoil) input.airfoil.push_back({x, y});
    control.progress = [on_step = std::move(on_step)](const api::Step& step) {
      if (Turn::is_left_behind()) return false;
      const py::gil_scoped_acquire in_python;
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      return on_step(step.level, step.iteration, step.seconds, step.residual, step.cl, step.cd).cast<bool>();
    };
  }

  void start_from(const Texts& options, const std::vector<Arrays>& blocks) {
    start.options = options_of(options);
    start.blocks = blocks_of(blocks);
    control.start = &start;
  }

  api::Case input;
  api::Control control;
  api::Result start;
};

/// The garbage collector may destroy a solver in any thread.
struct DeleteInLibrary {
  void operator()(api::Solver* solver) const {
    if (!Turn::is_inherited()) in_library([&] { delete solver; });
  }
};
using SolverHolder = std::unique_ptr<api::Solver, DeleteInLibrary>;

void translate(std::exception_ptr thrown) {  // NOLINT(performance-unnecessary-value-param): pybind11's signature
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const std::invalid_argument& error) {
    PyErr_SetObject(PyExc_ValueError, text_of(error.what()).ptr());
  } catch (const steadfast::InputError& error) {
    PyErr_SetObject(PyExc_ValueError, text_of(error.what()).ptr());
  } catch (const steadfast::WriteError& error) {
    PyErr_SetObject(PyExc_OSError, text_of(error.what()).ptr());
  }
}

void bind_optimization(py::module_& module) {
  using steadfast::Optimization;
  module.def("start_mpi", [] {
    steadfast::start_mpi_as_guest();
    return steadfast::rank_of(MPI_COMM_WORLD);
  });
  py::class_<Optimization>(module, "Optimization")
      .def(py::init([](const std::vector<std::string>& words) { return new Optimization(MPI_COMM_WORLD, words); }))
      .def("name", [](const Optimization& self) { return text_of(self.setup().name); })
      .def("notes", [](const Optimization& self) { return list_of(self.section().notes()); })
      .def("warnings", [](const Optimization& self) { return list_of(self.section().warnings()); })
      .def("points",
           [](const Optimization& self) {
             return Numbers({self.points().size(), std::size_t{2}}, &self.points()[0].x);
           })
      .def("options",
           [](const Optimization& self) {
             py::dict options;
             for (const auto& [key, text] : self.options()) options[key.c_str()] = py::bytes(text);
             return options;
           })
      .def("fingerprint", &Optimization::fingerprint)
      .def("earlier_state", &Optimization::earlier_state)
      .def("earlier_designs", &Optimization::earlier_designs)
      .def("require_replaceable_run", &Optimization::require_replaceable_run)
      .def("remove_run", &Optimization::remove_run)
      .def("add_design", &Optimization::add_design)
      .def("close", &Optimization::close)
      .def("write", &Optimization::write);
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  py::register_local_exception_translator(translate);
  py::module_::import("atexit").attr("register")(
      py::cpp_function(&Turn::end_others, py::call_guard<py::gil_scoped_release>()));

  bind_optimization(module);

  py::class_<Request>(module, "Request")
      .def(py::init<const std::string&, const Texts&, const std::vector<std::array<double, 2>>&,
                    const std::vector<Arrays>&, const std::string&, py::function>())
      .def("start_from", &Request::start_from);

  py::class_<api::Solver, SolverHolder>(module, "Solver")
      .def(py::init([](std::optional<int> comm) { return SolverHolder(new api::Solver(comm_of(comm))); }))
      .def("solve", [](api::Solver& solver, const Request& request) {
        return dict_of(in_library([&] { return solver.solve(request.input, request.control); }));
      });

  module.def("solve", [](const Request& request, std::optional<int> comm) {
    return dict_of(in_library([&] { return api::solve(request.input, request.control, comm_of(comm)); }));
  });
  module.def("polar", [](const Request& request, const std::string& parameter, const std::vector<double>& values,
                         std::optional<int> comm) {
    const api::Polar polar =
        in_library([&] { return api::polar(request.input, parameter, values, request.control, comm_of(comm)); });
    return py::make_tuple(list_of(polar), py::bytes(polar.table), polar.overview);
  });
  module.def("refine", [](const Request& request, int levels, int finer, std::optional<int> comm) {
    const api::Refinement study =
        in_library([&] { return api::refine(request.input, levels, request.control, comm_of(comm), finer); });
    return py::make_tuple(list_of(study.runs), study.summary);
  });
  module.def("gradient",
             [](const Request& request, const std::vector<std::string>& functions, std::optional<int> comm) {
               using namespace py::literals;
               const api::Sensitivity found =
                   in_library([&] { return api::gradient(request.input, functions, request.control, comm_of(comm)); });
               py::dict gradients;
               for (const auto& [name, of] : found.gradients) {
                 gradients[name.c_str()] =
                     py::dict("value"_a = of.value, "alpha"_a = of.alpha, "mach"_a = of.mach,
                              "reynolds"_a = of.reynolds, "seconds"_a = of.seconds, "blocks"_a = list_of(of.blocks));
               }
               return py::make_tuple(gradients, text_of(found.reason));
             });
  module.def("mesh",
             [](const Request& request) { return list_of(in_library([&] { return api::mesh(request.input); })); });
  module.def("mpi_library", [] {
    std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
    int length = 0;
    MPI_Get_library_version(text.data(), &length);
    return text_of(text.data());
  });
}

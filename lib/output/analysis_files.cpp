#include "output/analysis_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "output/file.hpp"
#include "output/solution_file.hpp"

namespace steadfast {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::ordered_json;

/// The file of arrays keeps these, by which a later run knows whether it has found the same flow.
std::array<std::pair<const char*, double>, 6> marks_of(const Summary& run) {
  const Forces& forces = run.outcome.forces;
  const FlowSettings& flow = run.setup.flow;
  return {{{"cl", forces.cl},
           {"cd", forces.cd},
           {"cm", forces.cm},
           {"cells", count_of(run.blocks)},
           {"mach", flow.mach.value_or(0)},
           {"reynolds", flow.reynolds.value_or(0)}}};
}

bool is_of_run(const fs::path& arrays, const Summary& run) {
  try {
    const hdf5::Handle file = hdf5::open_file(arrays);
    return run.outcome.status == Status::converged && std::ranges::all_of(marks_of(run), [&](const auto& mark) {
             const OptionValue stored = hdf5::read_attribute(file, mark.first);
             return std::holds_alternative<double>(stored) && std::abs(std::get<double>(stored) - mark.second) < 1e-7;
           });
  } catch (const hdf5::Error&) {
    return false;
  }
}

void write_array(hid_t group, const std::string& name, Extent size, std::span<const double> values) {
  hdf5::write_box(hdf5::create_array(group, name, size), {0, 0, size.ni, size.nj}, values, false);
}

/// `write_block(group, block)` writes about so many arrays of each block.
void write_analysis(const Summary& run, const std::string& name, const Json& json, std::size_t arrays,
                    const std::function<void(hid_t, std::size_t)>& write_block) {
  const fs::path path = run.setup.output.directory / (name + ".h5");
  StagedFile staged(path);
  std::size_t bytes = 0;
  for (const Extent cells : run.blocks)
    bytes += (arrays + 1) * (4096 + sizeof(double) * (cells.ni + 1) * (cells.nj + 1));
  require_room(staged.draft(), bytes);
  try {
    hdf5::Handle file = hdf5::create_file(MPI_COMM_SELF, staged.draft());
    hdf5::write_attribute(file, "program", std::string("steadfast " STEADFAST_VERSION));
    for (const auto& [mark, value] : marks_of(run)) hdf5::write_attribute(file, mark, value);
    if (run.blocks.size() == 1) {
      write_block(file, 0);
    } else {
      const hdf5::Handle all = hdf5::create_group(file, "blocks");
      for (std::size_t block = 0; block < run.blocks.size(); ++block)
        write_block(hdf5::create_group(all, std::to_string(block + 1)), block);
    }
    file.close();
  } catch (const hdf5::Error& error) {
    throw std::runtime_error(fmt::format("cannot write {}: {}", path.string(), error.what()));
  }
  StagedFile text(run.setup.output.directory / (name + ".json"), json.dump(2) + "\n");
  staged.commit();
  text.commit();
}

}  // namespace

void require_replaceable_analysis(const fs::path& directory, const std::string& name, const Inputs& inputs) {
  for (const char* extension : {".json", ".h5"}) inputs.require_replaceable(directory / (name + extension));
}

void write_gradients(const Summary& run, const Gradients& gradients) {
  Json json;
  for (const auto& [name, gradient] : gradients) {
    json[name] = {{"value", gradient.value},       {"alpha", gradient.alpha},     {"mach", gradient.mach},
                  {"reynolds", gradient.reynolds}, {"seconds", gradient.seconds}, {"iterations", gradient.iterations}};
  }
  write_analysis(run, "gradient", json, 2 * gradients.size(), [&](hid_t parent, std::size_t block) {
    for (const auto& [name, gradient] : gradients) {
      const hdf5::Handle group = hdf5::create_group(parent, name);
      const Grid& slopes = gradient.nodes[block];
      std::vector<double> values(slopes.nodes.size());
      for (const auto axis : {&Point::x, &Point::y}) {
        std::ranges::transform(slopes.nodes, values.begin(), axis);
        write_array(group, axis == &Point::x ? "x" : "y", {slopes.ni, slopes.nj}, values);
      }
    }
  });
}

void write_spectrum(const Summary& run, const Spectrum& spectrum) {
  Json json{{"stable", spectrum.is_unstable()   ? Json(false)
                       : spectrum.doubt.empty() ? Json(true)
                                                : Json()},
            {"modes", Json::array()},
            {"omega_range", {0, spectrum.max_omega}},
            {"doubt", spectrum.doubt.empty() ? Json() : Json(spectrum.doubt)},
            {"warnings", spectrum.warnings}};
  std::size_t arrays = 0;
  for (const Mode& mode : spectrum.modes) {
    json["modes"].push_back({{"growth", mode.growth}, {"omega", mode.omega}});
    arrays += 2 * mode.shape[0].variables.size();
  }
  write_analysis(run, "stability", json, arrays, [&](hid_t parent, std::size_t block) {
    const hdf5::Handle modes = hdf5::create_group(parent, "modes");
    const auto first = static_cast<std::size_t>(count_of(std::span(run.blocks).first(block)));
    for (std::size_t number = 0; number < spectrum.modes.size(); ++number) {
      const hdf5::Handle mode = hdf5::create_group(modes, std::to_string(number + 1));
      for (int part = 0; part < 2; ++part) {
        const hdf5::Handle group = hdf5::create_group(mode, part == 0 ? "real" : "imaginary");
        for (const auto& [name, values] : spectrum.modes[number].shape[part].variables)
          write_array(group, name, run.blocks[block], std::span(values).subspan(first));
      }
    }
  });
}

void remove_other_analyses(const fs::path& directory, const Summary& run, const Inputs& inputs) {
  for (const std::string name : {"gradient", "stability"}) {
    const fs::path arrays = directory / (name + ".h5");
    if (fs::exists(arrays) && is_of_run(arrays, run)) continue;
    for (const fs::path& file : {directory / (name + ".json"), arrays}) {
      if (is_own_file(file) && !inputs.include(file)) fs::remove(file);
    }
  }
}

}  // namespace steadfast

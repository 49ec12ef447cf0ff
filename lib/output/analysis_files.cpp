#include "output/analysis_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "output/solution/solution_file.hpp"

namespace steadfast {
namespace {

using Json = nlohmann::ordered_json;

void write_array(hid_t group, const std::string& name, Extent size, std::span<const double> values) {
  hdf5::write_box(hdf5::create_array(group, name, size), {0, 0, size.ni, size.nj}, values, false);
}

/// `write_block(group, block)` writes about so many arrays of each block.
void write_analysis(Manifest& files, const std::vector<Extent>& blocks, const std::string& name, const Json& json,
                    std::size_t arrays, const std::function<void(hid_t, std::size_t)>& write_block) {
  Draft draft(files / (name + ".h5"));
  std::size_t bytes = 0;
  for (const Extent cells : blocks) bytes += (arrays + 1) * (4096 + sizeof(double) * (cells.ni + 1) * (cells.nj + 1));
  require_room(draft.path(), bytes);
  try {
    hdf5::Handle file = hdf5::create_file(MPI_COMM_SELF, draft.path());
    hdf5::write_attribute(file, "program", std::string("steadfast " STEADFAST_VERSION));
    if (blocks.size() == 1) {
      write_block(file, 0);
    } else {
      const hdf5::Handle all = hdf5::create_group(file, "blocks");
      for (std::size_t block = 0; block < blocks.size(); ++block)
        write_block(hdf5::create_group(all, std::to_string(block + 1)), block);
    }
    file.close();
  } catch (const hdf5::Error& error) {
    throw WriteError(fmt::format("cannot write {}: {}", draft.target().string(), error.what()));
  }
  Draft text(files / (name + ".json"), json.dump(2) + "\n");
  files.commit(draft);
  files.commit(text);
}

}  // namespace

void write_gradients(Manifest& files, const std::vector<Extent>& blocks, const Gradients& gradients) {
  Json json;
  for (const auto& [name, gradient] : gradients) {
    json[name] = {{"value", gradient.value},       {"alpha", gradient.alpha},     {"mach", gradient.mach},
                  {"reynolds", gradient.reynolds}, {"seconds", gradient.seconds}, {"iterations", gradient.iterations}};
  }
  write_analysis(files, blocks, "gradient", json, 2 * gradients.size(), [&](hid_t parent, std::size_t block) {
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

void write_spectrum(Manifest& files, const std::vector<Extent>& blocks, const Spectrum& spectrum) {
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
  write_analysis(files, blocks, "stability", json, arrays, [&](hid_t parent, std::size_t block) {
    const hdf5::Handle modes = hdf5::create_group(parent, "modes");
    const auto first = static_cast<std::size_t>(count_of(std::span(blocks).first(block)));
    for (std::size_t number = 0; number < spectrum.modes.size(); ++number) {
      const hdf5::Handle mode = hdf5::create_group(modes, std::to_string(number + 1));
      for (int part = 0; part < 2; ++part) {
        const hdf5::Handle group = hdf5::create_group(mode, part == 0 ? "real" : "imaginary");
        for (const auto& [name, values] : spectrum.modes[number].shape[part].variables)
          write_array(group, name, blocks[block], std::span(values).subspan(first));
      }
    }
  });
}

bool has_verdict(const std::filesystem::path& file) {
  const Json json = Json::parse(content_of(file), nullptr, false);
  return json.contains("stable") && json["stable"].is_boolean();
}

}  // namespace steadfast

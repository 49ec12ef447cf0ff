#include "config/command_line.hpp"

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <cctype>
#include <cstring>
#include <fstream>

#include "config/case_file.hpp"
#include "core/error.hpp"
#include "core/text.hpp"

namespace steadfast {
namespace {

namespace fs = std::filesystem;
namespace po = boost::program_options;

bool is_ours(std::string_view word) { return word.starts_with("--"); }

/// A dash and then a letter; a negative number is a value.
bool is_petscs(std::string_view word) {
  return word.size() > 1 && word[0] == '-' && std::isalpha(static_cast<unsigned char>(word[1])) != 0;
}

bool looks_like_case_file(std::string_view word) { return lower_case(word).ends_with(".ini"); }

std::string read_case_file(const fs::path& file) {
  constexpr std::size_t largest = 1 << 20;
  std::error_code unreadable;
  if (fs::is_directory(file, unreadable)) throw InputError("{} is a directory, not a case file", file.string());
  std::ifstream stream(file, std::ios::binary);
  if (!stream) throw InputError("cannot read the case file {}: {}", file.string(), std::strerror(errno));
  std::string bytes;
  for (char byte = 0; bytes.size() <= largest && stream.get(byte);) bytes += byte;
  if (bytes.size() > largest) {
    throw InputError("{} is not a case file: it is larger than 1 MB (a grid goes after --mesh.file)", file.string());
  }
  return bytes;
}

std::vector<po::option> parsed_options(const std::vector<std::string>& words) {
  namespace style = po::command_line_style;
  const po::options_description none;  // the table judges the keys, since it can name the nearest
  try {
    return po::command_line_parser(words)
        .options(none)
        .style(style::allow_long | style::long_allow_adjacent)
        .allow_unregistered()
        .run()
        .options;
  } catch (const po::error& error) {
    throw InputError("{}", error.what());
  }
}

void refuse_keys_with_one_dash(const std::vector<std::string>& petsc, const OptionTable& table) {
  for (const std::string& word : petsc) {
    if (is_petscs(word) && table.find(lower_case(word.substr(1, word.find('=') - 1))) != nullptr) {
      throw InputError("write -{}, with two dashes: options with one go to PETSc", word);
    }
  }
}

}  // namespace

std::string name_of_grid(const MeshSettings& mesh) {
  fs::path source = !mesh.file.empty() ? mesh.file : fs::path(mesh.airfoil);
  if (source.extension() == ".gz") source = source.stem();
  return source.empty() ? mesh.shape : source.stem().string();
}

Arguments sort_arguments(const std::vector<std::string>& words) {
  Arguments sorted;
  for (std::size_t k = 0; k < words.size(); ++k) {
    const std::string& word = words[k];
    const bool value_follows = k + 1 < words.size() && !is_ours(words[k + 1]) && !is_petscs(words[k + 1]) &&
                               (!looks_like_case_file(words[k + 1]) || word.starts_with("-options_file"));
    if (is_petscs(word)) {
      sorted.petsc.push_back(word);
      if (value_follows) sorted.petsc.push_back(words[++k]);
    } else if (is_ours(word) && word.find('=') == std::string::npos && value_follows) {
      sorted.ours.push_back(word + "=" + words[++k]);
    } else {
      sorted.ours.push_back(word);
    }
  }
  return sorted;
}

Request parse_request(const std::vector<std::string>& words, const std::vector<std::string>& extras) {
  Request request;
  OptionTable table(request.setup);
  const Arguments arguments = sort_arguments(words);
  refuse_keys_with_one_dash(arguments.petsc, table);

  fs::path case_file;
  std::vector<Setting> settings;
  for (const po::option& given : parsed_options(arguments.ours)) {
    const std::string key = lower_case(given.string_key);
    const std::string text = given.value.empty() ? "" : given.value[0];
    if (given.position_key >= 0) {
      if (!case_file.empty()) throw InputError("'{}' is neither an option nor the one case file", text);
      case_file = text;
    } else if (std::ranges::find(extras, key) != extras.end()) {
      if (text.empty()) throw InputError("--{} has no value", key);
      request.extras[key] = text;
    } else {
      const Option& option = table.at(key);
      settings.push_back({&option, text.empty() && option.kind == Option::Kind::flag ? "true" : text, ""});
    }
  }
  apply_settings(
      case_file.empty() ? std::vector<Setting>() : read_settings(read_case_file(case_file), case_file, table),
      settings);

  Case& setup = request.setup;
  setup.name = case_file.empty() ? name_of_grid(setup.mesh) : case_file.stem().string();
  setup.inputs = {case_file,          setup.mesh.file,    setup.mesh.map,
                  setup.mesh.airfoil, setup.mesh.section, setup.solver.start};
  for (std::size_t k = 1; k < arguments.petsc.size(); ++k) {
    if (arguments.petsc[k - 1].starts_with("-options_file")) setup.inputs.emplace_back(arguments.petsc[k]);
  }
  if (setup.output.directory.empty()) setup.output.directory = fs::path("results") / setup.name;
  return request;
}

}  // namespace steadfast

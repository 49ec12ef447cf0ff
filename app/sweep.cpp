#include "commands.hpp"
#include "config/option.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "study/studies.hpp"

namespace steadfast {
namespace {

/// The command's own options are taken out, and the other words describe the case.
struct SweepRequest {
  Words words;
  std::vector<std::string> varied;
  SweepSettings settings;
};

SweepRequest sweep_request(const Words& words) {
  const Arguments arguments = sort_arguments(words);
  SweepRequest request;
  SweepSettings& settings = request.settings;
  for (const std::string& word : arguments.ours) {
    const std::size_t equals = word.find('=');
    const std::string name = lower_case(word.substr(0, equals));
    const std::string value = equals == std::string::npos ? "" : word.substr(equals + 1);
    const auto read = [&](auto& member, auto... range) {
      member = at_place(name, [&] { return codec_for(&member, range...).read(value); });
    };
    if (name == "--vary") {
      request.varied.push_back(value);
    } else if (name == "--ranks-per-run") {
      read(settings.ranks_per_run, at_least(1));
    } else if (name == "--keep-fields" || name == "--cold") {
      bool& flag = name == "--cold" ? settings.starts_cold : settings.keeps_fields;
      flag = true;
      if (!value.empty()) read(flag);
    } else {
      request.words.push_back(word);
    }
  }
  if (request.varied.empty()) throw InputError("sweep needs a key to vary, such as --vary flow.alpha=-4:12:2");
  for (const std::string& word : arguments.petsc) {
    request.words.push_back(word);
    settings.petsc_options += word + ' ';
  }
  return request;
}

/// Without a case file, the default directory would be named after the first of the grids.
void name_directory(SweepRequest& request) {
  const auto is_case_file = [](const std::string& word) { return !word.starts_with('-'); };
  const auto varies_grid = [](const std::string& text) {
    return is_among(lower_case(split(text, '=')[0]), "mesh.file mesh.airfoil mesh.shape");
  };
  if (std::ranges::none_of(sort_arguments(request.words).ours, is_case_file) &&
      std::ranges::any_of(request.varied, varies_grid))
    request.words.insert(request.words.begin(), "--output.directory=results/sweep");
}

}  // namespace

Verdict sweep_command(const Job& job, const Words& words) {
  SweepRequest request = sweep_request(words);
  name_directory(request);
  return study_verdict(run_sweep(job, SweepPlan(job.comm, request.words, request.varied), request.settings), "sweep",
                       "cases");
}

}  // namespace steadfast

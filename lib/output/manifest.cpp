#include "output/manifest.hpp"

#include <fcntl.h>

#include <algorithm>
#include <fstream>
#include <sstream>

namespace steadfast {
namespace {

namespace fs = std::filesystem;

constexpr const char* list_name = ".steadfast-manifest";
constexpr std::string_view first_line =
    "# The files here that steadfast wrote, and may replace while they are unchanged.\n";

/// HDF5 keeps the length of a file within so many bytes of its start, so an edit that shortens it changes them.
constexpr std::uintmax_t hdf5_head = 512;

std::uintmax_t size_of(const fs::path& file) {
  std::error_code absent;
  const std::uintmax_t bytes = fs::file_size(file, absent);
  return absent ? 0 : bytes;
}

/// The length of a file's first `bytes`, without a line that they leave unfinished.
std::uintmax_t whole_lines_of(const fs::path& file, std::uintmax_t bytes) {
  std::string tail(std::min<std::uintmax_t>(bytes, 1 << 14), '\0');
  std::ifstream(file, std::ios::binary).seekg(bytes - tail.size()).read(tail.data(), std::ssize(tail));
  return bytes - tail.size() + tail.rfind('\n') + 1;
}

std::string listed_name(const std::string& name) {
  return name.starts_with(Manifest::aside("")) ? name.substr(Manifest::aside("").size()) : name;
}

/// A file that has come into the way after the work began is no fault of the input.
void require_still_replaceable(const Manifest& files, const std::string& name) try {
  files.require_replaceable(name);
} catch (const InputError& error) {
  throw WriteError(error.what());
}

}  // namespace

Manifest::Manifest(fs::path directory, std::vector<fs::path> inputs, std::string maker)
    : directory_(std::move(directory)), inputs_(std::move(inputs)), maker_(std::move(maker)) {
  if (size_of(directory_ / list_name) > 0) {
    read();
    return;
  }
  std::error_code absent;
  for (const auto& file : fs::directory_iterator(directory_, absent)) {
    const std::string name = listed_name(file.path().filename());
    if (const auto its_maker = maker_in_a_release(file, name)) add(name, version_of(file, *its_maker));
  }
}

Manifest::~Manifest() {
  try {
    if (has_changed_) compact();
  } catch (const std::exception&) {
    return;  // the longer list is just as true
  }
}

bool Manifest::owns(const std::string& name) const { return match(name) != nullptr && !is_input(name); }

std::vector<std::string> Manifest::names() const {
  std::vector<std::string> found;
  for (const auto& [name, versions] : versions_) {
    if (versions.back().maker == maker_ && owns(name)) found.push_back(name);
  }
  return found;
}

void Manifest::require_replaceable(const std::string& name) const {
  const fs::path file = directory_ / name;
  std::error_code absent;
  if (!fs::exists(fs::symlink_status(file, absent)) || owns(name)) return;
  if (is_input(name))
    throw InputError("the results would overwrite the input {}; choose another output.directory", file.string());
  throw InputError("the results would overwrite {}, which {}; move it{}", file.string(),
                   versions_.contains(name) ? "has been changed since steadfast wrote it" : "steadfast did not write",
                   maker_ == "solver" ? ", or choose another output.directory" : " or rename it");
}

void Manifest::commit(Draft& draft) {
  const std::string name = draft.target().filename();
  require_still_replaceable(*this, name);
  const File lock = record(name, version_of(draft.path(), maker_));
  growing_.erase(name);
  draft.commit();
}

void Manifest::write(const std::string& name, std::string_view content) {
  Draft draft(directory_ / name, content);
  commit(draft);
}

void Manifest::append(const std::string& name, std::string_view lines) {
  const fs::path path = directory_ / name;
  if (!growing_.contains(name)) {
    require_still_replaceable(*this, name);
    if (size_of(path) == 0) return write(name, lines);
    const std::uintmax_t bytes = whole_lines_of(path, size_of(path));
    Growing& opened = growing_.emplace(name, Growing{File(path, O_APPEND), {}, bytes}).first->second;
    opened.digest.add_file(path, bytes);
  }
  Growing& growing = growing_.at(name);
  const Part before{growing.bytes, growing.digest.text()};
  try {
    const File lock = record(name, {{growing.bytes += lines.size(), growing.digest.add(lines).text()}, before, maker_});
    if (size_of(path) != before.bytes && owns(name)) fs::resize_file(path, before.bytes);
    growing.file.write(lines);
  } catch (const FileError&) {
    growing_.erase(name);
    throw;
  }
}

void Manifest::remove(const std::string& name) {
  if (!owns(name)) return;
  growing_.erase(name);
  has_changed_ = fs::remove(directory_ / name);
}

void Manifest::set_aside(const std::string& name) { rename_file(name, aside(name)); }
void Manifest::put_back(const std::string& name) { rename_file(aside(name), name); }

void Manifest::hand_over(const std::string& name, Manifest& other) {
  if (!owns(aside(name)) || fs::exists(other / name)) return;
  const Version& version = *match(aside(name));
  const File lock = other.record(name, {version.whole, version.start, other.maker_});
  fs::rename(directory_ / aside(name), other / name);
}

Manifest::Version Manifest::version_of(const fs::path& file, const std::string& maker) {
  const std::uintmax_t bytes = size_of(file);
  const auto part = [&](std::uintmax_t length) { return Part{length, Digest().add_file(file, length).text()}; };
  // A text that has lost a whole line was edited.
  const bool is_hdf5 = file.filename().string().find(".h5") != std::string::npos;
  const std::uintmax_t start = is_hdf5 || bytes == 0 ? hdf5_head : whole_lines_of(file, bytes - 1) + 1;
  return {part(bytes), part(std::min(start, bytes)), maker};
}

std::string Manifest::line_of(const std::string& name, const Version& version) {
  const auto& [whole, start, maker] = version;
  return fmt::format("{} {} {} {} {} {}\n", whole.bytes, whole.digest, start.bytes, start.digest, maker, name);
}

const Manifest::Version* Manifest::match(const std::string& name) const {
  const fs::path file = directory_ / name;
  const auto listed = versions_.find(listed_name(name));
  std::error_code absent;
  if (listed == versions_.end() || !fs::is_regular_file(fs::symlink_status(file, absent))) return nullptr;
  const std::uintmax_t bytes = size_of(file);
  for (auto version = listed->second.rbegin(); version != listed->second.rend(); ++version) {
    const Part& part = bytes == version->whole.bytes ? version->whole : version->start;
    const bool may_match = part.bytes <= bytes && bytes <= version->whole.bytes;
    if (bytes == 0 || (may_match && Digest().add_file(file, part.bytes).text() == part.digest)) return &*version;
  }
  return nullptr;
}

bool Manifest::is_input(const std::string& name) const {
  return std::ranges::any_of(inputs_, [&](const fs::path& input) { return is_same_file(input, directory_ / name); });
}

void Manifest::read() {
  versions_.clear();
  std::ifstream list(directory_ / list_name, std::ios::binary);
  for (std::string line, name; std::getline(list, line);) {
    std::istringstream words(line);
    Version version;
    words >> version.whole.bytes >> version.whole.digest >> version.start.bytes >> version.start.digest >>
        version.maker;
    if (std::getline(words.ignore(), name)) add(name, version);
  }
}

/// A file that has grown still shows its last version, as its start.
void Manifest::add(const std::string& name, const Version& version) {
  std::vector<Version>& known = versions_[name];
  if (known.size() > 1 && known.back().whole == version.start) known.pop_back();
  known.push_back(version);
}

/// The list stays locked while the result lives, so that no other process compacts it before the file has changed.
File Manifest::record(const std::string& name, const Version& version) {
  std::optional<File> list = File::locked(directory_ / list_name, true);
  const std::uintmax_t bytes = size_of(directory_ / list_name);
  std::string text(bytes == 0 ? first_line : "");
  for (const auto& [migrated, versions] : versions_) {
    if (bytes == 0) text += line_of(migrated, versions.back());
  }
  has_changed_ = true;
  try {
    list.value().write(text + line_of(name, version));
  } catch (const FileError&) {
    fs::resize_file(directory_ / list_name, bytes);
    throw;
  }
  add(name, version);
  return std::move(list.value());
}

void Manifest::rename_file(const std::string& name, const std::string& new_name) {
  if (!owns(name) || (fs::exists(directory_ / new_name) && !owns(new_name))) return;
  growing_.erase(listed_name(name));
  fs::rename(directory_ / name, directory_ / new_name);
  has_changed_ = true;
}

/// Leaves a line for each file. An edited one keeps its last, by which it is told from one that never was ours.
void Manifest::compact() {
  const std::optional<File> lock = File::locked(directory_ / list_name, true);
  if (size_of(directory_ / list_name) > 0) read();
  std::string text;
  for (const auto& [name, versions] : versions_) {
    for (const std::string& file : {aside(name), name}) {
      if (!fs::exists(directory_ / file)) continue;
      const Version* found = versions.size() > 1 ? match(file) : nullptr;
      const bool is_whole = found != nullptr && found->whole.bytes == size_of(directory_ / file);
      text += line_of(name, is_whole           ? version_of(directory_ / file, found->maker)
                            : found != nullptr ? *found
                                               : versions.back());
    }
  }
  if (text.empty()) {
    fs::remove(directory_ / list_name);
  } else {
    Draft(directory_ / list_name, std::string(first_line) + text).commit();
  }
}

}  // namespace steadfast

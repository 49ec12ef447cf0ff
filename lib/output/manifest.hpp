#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/digest.hpp"
#include "output/file.hpp"

namespace steadfast {

/// The files of a directory that steadfast wrote, each with a digest of its content. Every result is written and
/// removed through it, so no other file, and none that was edited since, is ever removed or replaced.
///
/// The list is the file .steadfast-manifest. A line is added before each change, so the list holds whenever the process
/// is killed, and several processes may share it. Nothing is written before the first change. It needs no MPI.
class Manifest {
 public:
  /// An input is never ours. A directory without a list is taken to be of a release that kept none. `maker` tells the
  /// pictures of one command from those of another.
  explicit Manifest(std::filesystem::path directory, std::vector<std::filesystem::path> inputs = {},
                    std::string maker = "solver");
  Manifest(const Manifest&) = delete;
  Manifest& operator=(const Manifest&) = delete;
  ~Manifest();

  std::filesystem::path operator/(const std::string& name) const { return directory_ / name; }

  /// Whether the file is as we wrote it, or merely cut short by a crash.
  bool owns(const std::string& name) const;

  /// Those that this maker has written, and that we still own.
  std::vector<std::string> names() const;

  /// Throws InputError if there is such a file, and we do not own it.
  void require_replaceable(const std::string& name) const;

  void commit(Draft& draft);
  void write(const std::string& name, std::string_view content);

  /// Adds whole lines to a file. A line that a crash has left unfinished is dropped first.
  void append(const std::string& name, std::string_view lines);

  // These leave alone a file that we do not own.
  void remove(const std::string& name);
  /// Hides a file as .earlier-NAME, which is ours as long as NAME would be. Neither way needs space on the disk.
  void set_aside(const std::string& name);
  void put_back(const std::string& name);
  /// Gives a file that was set aside its name again, in another directory.
  void hand_over(const std::string& name, Manifest& other);

  static std::string aside(const std::string& name) { return ".earlier-" + name; }

 private:
  struct Part {
    std::uintmax_t bytes = 0;
    std::string digest;
    bool operator==(const Part&) const = default;
  };

  /// A file that holds the `start` and ends before the `whole` has been cut short.
  struct Version {
    Part whole, start;
    std::string maker;
  };

  /// A file that is being appended to.
  struct Growing {
    File file;
    Digest digest;
    std::uintmax_t bytes;
  };

  static Version version_of(const std::filesystem::path& file, const std::string& maker);
  static std::string line_of(const std::string& name, const Version& version);
  const Version* match(const std::string& name) const;
  bool is_input(const std::string& name) const;
  void read();
  void add(const std::string& name, const Version& version);
  File record(const std::string& name, const Version& version);
  void rename_file(const std::string& name, const std::string& new_name);
  void compact();

  std::filesystem::path directory_;
  std::vector<std::filesystem::path> inputs_;
  std::string maker_;
  std::map<std::string, std::vector<Version>> versions_;  ///< each that a file may have
  std::map<std::string, Growing> growing_;
  bool has_changed_ = false;
};

/// The releases before 2.0 kept no manifest, so their files are known by their names and by how they begin. Gives the
/// maker for the manifest, or nothing for a file of the user's. `name` is the one that the file has when it is in use.
std::optional<std::string> maker_in_a_release(const std::filesystem::path& file, const std::string& name);

}  // namespace steadfast

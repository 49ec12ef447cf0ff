#include <algorithm>
#include <span>

#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/read/readers.hpp"
#include "text/decode.hpp"

namespace steadfast {
namespace {

using Words = std::span<const std::string_view>;

/// Quotes only separate words, since no name holds a blank.
std::vector<std::string_view> words_of(std::string_view line) {
  constexpr std::string_view separators = " \t,\\'\"";
  line = line.substr(0, line.find_first_of("#!"));
  std::vector<std::string_view> words;
  while (!line.empty()) {
    const std::size_t end = std::min(line.find_first_of(separators), line.size());
    if (const std::string_view word = trimmed(line.substr(0, end)); !word.empty()) words.push_back(word);
    line.remove_prefix(std::min(end + 1, line.size()));
  }
  return words;
}

template <std::size_t count>
std::array<int, count> integers_of(Words words, std::string_view expected) {
  if (words.size() != count) throw InputError("expected {}", expected);
  std::array<int, count> integers{};
  for (std::size_t n = 0; n < count; ++n) {
    const auto integer = to_integer(words[n]);
    if (!integer) throw InputError("'{}' is not a whole number; expected {}", words[n].substr(0, 40), expected);
    integers[n] = *integer;
  }
  return integers;
}

/// The standard numbers the faces kmin, kmax, imin, imax, jmin, jmax, and gives their two ranges in cyclic order.
/// Construct2D numbers them imin, imax, jmin, jmax, kmin, kmax, and gives the ranges in the order of the indices.
enum class FaceOrder { standard, imin_first };

bool is_flag(std::string_view word) {
  const std::string flag = lower_case(word);
  return flag == "true" || flag == "false" || flag == ".true." || flag == ".false." || flag == "t" || flag == "f";
}

/// The condition that a name stands for; nothing if we have none like it.
std::optional<Condition> condition_in_map(std::string_view name) {
  std::string key = lower_case(name);
  std::ranges::replace(key, '-', '_');
  std::optional<Condition> found;
  std::size_t longest = 0;
  for (const Condition condition : Condition::all())
    for (const std::string_view beginning : split(condition->map_names, ' '))
      if (beginning.size() > longest && key.starts_with(beginning)) {
        longest = beginning.size();
        found = condition;
      }
  return found;
}

void check_count(Words words, const std::vector<Block>& blocks) {
  const int count = integers_of<1>(words, "the number of blocks, with which a neutral map file begins")[0];
  if (count != std::ssize(blocks))
    throw InputError("the map is for {} blocks, but the grid has {}", count, blocks.size());
}

/// A block as the map counts its nodes.
struct MappedBlock {
  Block& block;
  BlockSize size;
  int span;
};

MappedBlock read_size(Words words, Block& block, std::size_t number) {
  // The number on the line is not to be trusted: some of NASA's maps call every block 1.
  const auto line = integers_of<4>(words, "a block's number and its three sizes");
  const BlockSize size{line[1], line[2], line[3]};
  for (const int span : {block.span, 0, 1, 2}) {
    const auto [i, j] = axes_without(span);
    if (size[span] >= 1 && size[i] == block.grid.ni && size[j] == block.grid.nj) return {block, size, span};
  }
  throw InputError("the map is for {} nodes in block {}, but the grid has {}x{}", wording_of(size), number,
                   block.grid.ni, block.grid.nj);
}

/// Returns false for a patch on a span face that is a mere line or strip, as it is when the faces are read in the wrong
/// order. Construct2D's order is also in doubt for a grid whose span is not its third index.
bool store_patch(Words words, const StoredCondition& condition, const std::vector<MappedBlock>& blocks,
                 FaceOrder order) {
  const auto [number, face, first_a, last_a, first_b, last_b] =
      integers_of<6>(words, "a type, then a block, a face and two ranges of nodes");
  if (number < 1 || number > std::ssize(blocks)) throw InputError("there is no block {}", number);
  if (face < 1 || face > 6) throw InputError("faces are numbered 1 to 6, not {}", face);
  const auto& [block, size, span] = blocks[number - 1];
  const bool is_standard = order == FaceOrder::standard;
  const int normal = ((face - 1) / 2 + (is_standard ? 2 : 0)) % 3;
  const bool suits_span = is_standard || span == 2;
  if (normal == span) return suits_span && first_a != last_a && first_b != last_b && std::max(first_b, last_b) != 2;
  const auto [a, b] = is_standard ? std::array{(normal + 1) % 3, (normal + 2) % 3} : axes_without(normal);
  NodeBox box;
  box.first[normal] = box.last[normal] = face % 2 == 1 ? 1 : size[normal];
  box.first[a] = first_a;
  box.last[a] = last_a;
  box.first[b] = first_b;
  box.last[b] = last_b;
  const int along = 3 - normal - span;
  if (box.first[along] == box.last[along])
    throw InputError("the range {0}:{0} of '{1}' holds no face", box.first[along], condition.name);
  store_condition(block, span, box, condition);
  return suits_span;
}

/// The one or two patches that follow the type on a line.
std::vector<Words> patches_in(Words words) {
  if (lower_case(words[0]) == "unprocessed") return {};
  if (words.size() > 1 && is_flag(words.back())) words = words.first(words.size() - 1);
  if (words.size() == 13 || words.size() == 14) return {words.subspan(1, 6), words.subspan(7, 6)};
  return {words.subspan(1)};
}

/// A map has the number of blocks, a line for the size of each, and then the conditions. Returns whether the order of
/// the faces is beyond doubt.
bool read_map(std::string_view text, std::vector<Block>& blocks, FaceOrder order) {
  for (Block& block : blocks) block.conditions.clear();
  std::vector<MappedBlock> mapped;
  bool is_certain = true;
  std::size_t entries = 0;
  int number = 0;
  for (const std::string_view line : split(text, '\n')) {
    ++number;
    const std::vector<std::string_view> words = words_of(line);
    if (words.empty()) continue;
    at_place(fmt::format("line {}", number), [&] {
      if (entries == 0) return check_count(words, blocks);
      if (entries <= blocks.size()) return mapped.push_back(read_size(words, blocks[entries - 1], entries));
      const StoredCondition condition{Side::imin, 0, 0, std::string(words[0]), condition_in_map(words[0])};
      for (const Words patch : patches_in(words))
        is_certain = store_patch(patch, condition, mapped, order) && is_certain;
    });
    ++entries;
  }
  if (entries <= 1 + blocks.size()) throw InputError("the map ends before its conditions");
  return is_certain;
}

}  // namespace

void apply_neutral_map(std::string_view bytes, std::vector<Block>& blocks) {
  const std::string text = decode_text(bytes);
  for (const FaceOrder order : {FaceOrder::standard, FaceOrder::imin_first}) {
    try {
      if (read_map(text, blocks, order)) return;
    } catch (const InputError&) {
      continue;
    }
  }
  read_map(text, blocks, FaceOrder::standard);  // whose error is the one to report
}

}  // namespace steadfast

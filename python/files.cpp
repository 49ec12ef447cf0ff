// The table reader and the manifest for the Python package. This library has a C interface and needs no MPI, so that
// any Python can read and draw results. Each function answers in JSON; an answer holds until its thread's next call.
#include <cmath>
#include <list>
#include <nlohmann/json.hpp>

#include "core/text.hpp"
#include "output/manifest.hpp"
#include "text/decode.hpp"
#include "text/table.hpp"

namespace steadfast {
namespace {

using Json = nlohmann::json;

template <class Action>
const char* answer(const Action& action) {
  Json json;
  try {
    json = action();
  } catch (const InputError& error) {
    json = {{"bad_input", error.what()}};
  } catch (const FileError& error) {
    json = {{error.is_of_place() ? "bad_input" : "failure", error.what()}};
  } catch (const std::exception& error) {
    json = {{"failure", error.what()}};
  }
  thread_local std::string text;
  text = json.dump(-1, ' ', false, Json::error_handler_t::replace);
  return text.c_str();
}

/// Its `error` says why the column is not one of numbers, if it is not.
Json column_json(const Table& table, std::size_t column, bool with_texts) {
  const std::string& label = table.columns[column].label;
  Json values = Json::array();
  std::string error;
  std::string_view unit;
  for (const TableLine& row : table.rows) {
    const TableCell& cell = table.cell(row, column);
    values.push_back(cell.is_number() ? cell.value : NAN);
    if (unit.empty()) unit = cell.unit;
    if (!error.empty()) continue;
    const bool is_missing = cell.is_missing() && (with_texts || cell.text != "none");  // which some of our keys take
    if (!cell.is_number() && !is_missing) error = table.complaint(row, column, excerpt(label));
    if (!cell.unit.empty() && cell.unit != unit)
      error = fmt::format("line {}: {} changes its unit to {}", row.number, excerpt(label), cell.unit);
  }
  Json texts = Json::array();
  for (std::size_t k = 0; (with_texts || !error.empty()) && k < table.rows.size(); ++k)
    texts.push_back(table.cell(table.rows[k], column).text);
  return {
      {"label", label}, {"values", std::move(values)}, {"texts", std::move(texts)}, {"unit", unit}, {"error", error}};
}

Json table_json(const Table& table, bool with_texts) {
  Json json{{"caption", table.caption},
            {"header_line", table.header_line},
            {"columns", Json::array()},
            {"has_comment_for_header", table.has_comment_for_header},
            {"named_columns", table.named_columns}};
  for (std::size_t column = 0; column < table.columns.size(); ++column)
    json["columns"].push_back(column_json(table, column, with_texts));
  for (std::size_t k = 0; with_texts && k < table.rows.size(); ++k) {
    const TableLine& row = table.rows[k];
    const auto is_numeric = [](const TableCell& cell) { return cell.is_numeric(); };
    json["rows"].push_back(
        {row.number, row.fields, row.cells.rend() - std::find_if(row.cells.rbegin(), row.cells.rend(), is_numeric)});
  }
  return json;
}

}  // namespace

#pragma GCC visibility push(default)
extern "C" {

/// The tables in a file of the user's. Each row gives its line, its fields, and those up to its last number.
const char* steadfast_read_tables(const char* path) {
  return answer([&] {
    const TableFile file(read_small_file(path), small_file_bytes);
    Json tables = Json::array();
    std::vector<const Table*> all;
    for (const Table& table : file.tables()) tables.push_back(table_json(*all.emplace_back(&table), true));
    return Json{{"tables", std::move(tables)},
                {"note", file.note_on_lines_left_out(all)},
                {"is_delimited", file.separator() != ' '}};
  });
}

const char* steadfast_read_own_table(const char* bytes, std::size_t size) {
  return answer([&] { return table_json(read_own_table({bytes, size}), false); });
}

const char* steadfast_with_error_bar(double value, double bar) {
  return answer([&] { return Json{{"text", with_error_bar(value, bar)}}; });
}

/// None takes its name before all are on the disk. Those of an earlier plot that are not among them are removed.
const char* steadfast_write_pictures(const char* directory, const char* maker, int count, const char* const* names,
                                     const char* const* contents, const std::size_t* sizes) {
  return answer([&] {
    Manifest files(directory, {}, maker);
    std::vector<std::string> stale = std::string_view(maker) == "plot" ? files.names() : std::vector<std::string>();
    std::list<Draft> drafts;
    for (int k = 0; k < count; ++k) {
      files.require_replaceable(names[k]);
      drafts.emplace_back(files / names[k], std::string_view(contents[k], sizes[k]), true);
      std::erase(stale, names[k]);
    }
    for (Draft& draft : drafts) files.commit(draft);
    for (const std::string& name : stale) files.remove(name);
    return Json{{"removed", stale}};
  });
}
}
#pragma GCC visibility pop

}  // namespace steadfast

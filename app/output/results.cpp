#include "app/output/results.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <nlohmann/json.hpp>
#include <type_traits>
#include <utility>

#include "app/output/messages.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

const Field* find_field(const Row& row, const std::string& key) {
  const auto found =
      std::find_if(row.begin(), row.end(), [&](const Field& field) { return field.key == key; });
  return found == row.end() ? nullptr : &*found;
}

Row columns_of(const std::vector<Row>& rows, bool only_headed) {
  Row columns;
  for (const Row& row : rows) {
    for (const Field& field : row) {
      if ((!only_headed || !field.heading.empty()) && !find_field(columns, field.key))
        columns.push_back(field);
    }
  }
  return columns;
}

std::size_t letters_in(const std::string& utf8) {
  return std::count_if(utf8.begin(), utf8.end(), [](char byte) { return (byte & 0xC0) != 0x80; });
}

std::string aligned(const std::vector<Row>& rows) {
  const TextTable table(rows);
  std::vector<std::size_t> widths(table.is_text.size());
  for (const auto& line : table.lines) {
    for (std::size_t i = 0; i < line.size(); ++i) widths[i] = std::max(widths[i], letters_in(line[i]));
  }
  std::string text;
  for (const auto& line : table.lines) {
    for (std::size_t i = 0; i < line.size(); ++i) {
      const std::string padding(widths[i] - letters_in(line[i]), ' ');
      text +=
          (table.is_text[i] ? line[i] + padding : padding + line[i]) + (i + 1 < line.size() ? "  " : "\n");
    }
  }
  return text;
}

std::string as_table(const Results& results) {
  std::string text = aligned(results.rows);
  if (!results.maps.empty()) text += '\n' + aligned(results.maps);
  for (const std::string& note : results.notes) text += printable(note) + '\n';
  if (!results.device.empty()) text += "Device: " + results.device + '\n';
  for (const std::string& caveat : results.caveats) text += caveat + '\n';
  return text;
}

std::string as_json(const Results& results) {
  using Json = nlohmann::ordered_json;
  const auto array_of = [](const std::vector<Row>& rows) {
    Json array = Json::array();
    for (const Row& row : rows) {
      Json& object = array.emplace_back();
      for (const Field& field : row) {
        Json& slot = object[field.key];
        std::visit(
            [&slot]<class T>(const T& value) {
              if constexpr (!std::is_same_v<T, std::monostate>) slot = value;
            },
            field.value);
      }
    }
    return array;
  };
  Json root{{"rows", array_of(results.rows)}};
  if (!results.total.empty()) root["total"] = array_of({results.total})[0];
  if (!results.picks.empty()) root["picks"] = array_of(results.picks);
  if (!results.device.empty()) root["device"] = results.device;
  if (!results.maps.empty()) root["maps"] = array_of(results.maps);
  if (!results.caveats.empty()) root["caveats"] = results.caveats;
  return root.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string csv_cell(const Field* field) {
  if (!field || std::holds_alternative<std::monostate>(field->value)) return "";
  if (const auto* number = std::get_if<std::int64_t>(&field->value)) return std::to_string(*number);
  if (const auto* number = std::get_if<double>(&field->value)) return fmt::format("{:.6g}", *number);
  std::string text = std::get<std::string>(field->value);
  // A spreadsheet would run such a cell as a formula.
  if (std::min(text.find_first_of("\t\r"), trim(text).find_first_of("=+-@")) == 0) text.insert(0, "'");
  return text.find_first_of(",;\"\r\n\t") == std::string::npos ? text
                                                               : '"' + replace_all(text, "\"", "\"\"") + '"';
}

std::string as_csv(const Results& results) {
  const Row columns = columns_of(results.rows, false);
  std::vector<std::string> cells(columns.size());
  std::transform(columns.begin(), columns.end(), cells.begin(),
                 [](const Field& column) { return column.key; });
  std::string text = join(cells, ",") + '\n';
  for (const Row& row : results.rows) {
    std::transform(columns.begin(), columns.end(), cells.begin(),
                   [&](const Field& column) { return csv_cell(find_field(row, column.key)); });
    text += join(cells, ",") + '\n';
  }
  return text;
}

}  // namespace

std::string Field::shown() const {
  return is_text() ? printable(std::get<std::string>(value)) : text.empty() ? "-" : text;
}

Field whole(std::string key, std::string heading, std::uint64_t value) {
  return {std::move(key), std::move(heading), static_cast<std::int64_t>(value), std::to_string(value)};
}

Field size_in_bytes(std::string key, std::string heading, std::uint64_t value) {
  return {std::move(key), std::move(heading), static_cast<std::int64_t>(value),
          byte_count_text(static_cast<double>(value))};
}

Field decimal(std::string key, std::string heading, std::optional<double> value, int decimals, double scale) {
  if (!value || std::isinf(*value)) return {std::move(key), std::move(heading), {}, value ? "exact" : ""};
  return {std::move(key), std::move(heading), *value, fmt::format("{:.{}f}", *value * scale, decimals)};
}

TextTable::TextTable(const std::vector<Row>& rows) : lines(rows.size() + 1) {
  for (const Field& column : columns_of(rows, true)) {
    is_text.push_back(column.is_text());
    lines[0].push_back(column.heading);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const Field* field = find_field(rows[i], column.key);
      lines[i + 1].push_back(field ? field->shown() : "-");
    }
  }
}

void print_results(const Results& results, OutputStyle style) {
  const std::string text = style == OutputStyle::json  ? as_json(results)
                           : style == OutputStyle::csv ? as_csv(results)
                                                       : as_table(results);
  std::fwrite(text.data(), 1, text.size(), stdout);
  if (style != OutputStyle::csv) return;
  for (const std::string& note : results.notes) print_error(note);  // CSV has no place for them.
  for (const std::string& caveat : results.caveats) print_error(caveat);
}

}  // namespace wavetex::app

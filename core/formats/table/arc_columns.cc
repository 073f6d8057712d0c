#include "core/formats/table/arc_columns.h"

#include <algorithm>
#include <cmath>

#include "core/formats/table/header.h"
#include "core/formats/table/margins.h"
#include "core/formats/table/numbers.h"

namespace arctour::formats {
namespace {

// The likelier pairs come first: a table may have both "source" and "start". The last are what
// pandas' stack and R's melt make of a matrix.
constexpr std::pair<std::string_view, std::string_view> kEndNames[] = {
    {"from", "to"},
    {"source", "target"},
    {"u", "v"},
    {"tail", "head"},
    {"src", "dst"},
    {"source", "destination"},
    {"origin", "destination"},
    {"src", "dest"},
    {"origin", "dest"},
    {"init", "term"},
    {"start", "end"},
    {"node1", "node2"},
    {"i", "j"},
    {"level0", "level1"},
    {"var1", "var2"},
    {"row", "col"},
};

// "from", "from_id", "FromNode", "from_node_id" and "node_from" all name the same.
Column FindEnd(const SampleRow& header, std::string_view name) {
  return FindColumn(header, {name, Concat(name, "id"), Concat(name, "node"), Concat(name, "nodeid"),
                             Concat("node", name)});
}

bool IsCostName(std::string_view name) {
  return WordsOf(name)[0] != "reverse" &&
         HasWord(name, {"cost", "costs", "weight", "length", "len", "distance", "dist", "time",
                        "traveltime", "duration", "km", "miles", "meters", "metres", "seconds",
                        "minutes"});
}

// The column with the cost of the way back: "reverse_cost" for "cost", or "BA_time" for "AB_time".
Column FindPartner(const SampleRow& header, std::size_t column) {
  const std::string name = Fold(header[column]);
  if (name.empty()) return std::nullopt;
  for (const char* back : {"reverse", "rev", "r", "backward", "back", "return"}) {
    if (const Column partner = FindColumn(header, {back + name, name + back})) return partner;
  }
  const std::pair<std::string_view, const char*> kWays[] = {
      {"ab", "ba"}, {"ft", "tf"}, {"forward", "backward"}, {"forward", "reverse"}, {"fwd", "bwd"}};
  for (const auto& [forth, back] : kWays) {
    Column partner;
    if (name.starts_with(forth)) partner = FindColumn(header, {back + name.substr(forth.size())});
    if (name.ends_with(forth))
      partner = FindColumn(header, {name.substr(0, name.size() - forth.size()) + back});
    if (partner) return partner;
  }
  return std::nullopt;
}

// Whether some cell of column `to` is in column `from` too.
bool Overlap(Rows rows, std::size_t from, std::size_t to) {
  return std::ranges::any_of(rows, [&](const SampleRow& row) {
    return !row[to].empty() && std::ranges::any_of(rows, [&](const SampleRow& other) {
      return other[from] == row[to];
    });
  });
}

bool HasNumbers(Rows rows, std::size_t column) {
  return std::ranges::any_of(rows, [&](const SampleRow& row) { return IsNumber(row[column]); });
}

std::pair<Column, Column> NamedEnds(const SampleRow& header, const ReadOptions& options) {
  for (const auto& [from_name, to_name] : kEndNames) {
    const Column from = options.from_column.empty() ? FindEnd(header, from_name)
                                                    : LookUpColumn(&header, 0, options.from_column);
    const Column to = options.to_column.empty() ? FindEnd(header, to_name)
                                                : LookUpColumn(&header, 0, options.to_column);
    if (from && to) return {from, to};
  }
  return {};
}

class ArcColumnFinder {
 public:
  ArcColumnFinder(Table& table, const ReadOptions& options)
      : table_(table), sample_(table.sample()), options_(options) {}

  ArcColumns Find() && {
    FindHeader();
    FindEnds();
    if (!options_.duration_column.empty())
      columns_.duration = Require("--duration-column", options_.duration_column);
    if (!options_.unit_costs)
      columns_.cost = options_.cost_column.empty() ? GuessCost()
                                                   : Require("--cost-column", options_.cost_column);
    FindWayBack();
    FindTimes();
    for (const char* name : {"x1", "y1", "x2", "y2"}) {
      if (const Column column = Named(name)) columns_.ends.push_back(*column);
    }
    if (columns_.ends.size() < 4) columns_.ends.clear();
    NoteUnusedColumns();
    if ((header_ || first_ > 0) && (columns_.guessed_ends || guessed_cost_)) {
      table_.Note(Concat("arcs are read from ", Call(columns_.from), " to ", Call(columns_.to),
                         columns_.cost ? " at the cost in " + Call(*columns_.cost) : ""));
    }
    return columns_;
  }

 private:
  std::uint64_t line() const { return columns_.first_line; }
  Column Named(std::string_view name) const {
    return header_ ? FindColumn(*header_, {name}) : std::nullopt;
  }

  std::string Call(std::size_t column) const { return CallColumn(header_, column); }

  std::string Listing() const {
    return header_ ? ListColumns(*header_)
                   : Concat("The table has no header, and ", columns_.width, " columns");
  }

  std::size_t Require(std::string_view flag, const std::string& name) const {
    const Column column = LookUpColumn(header_, columns_.width, name);
    if (!column) Fail(line(), flag, ": there is no column ", Quote(name), ". ", Listing());
    return *column;
  }

  static bool NamesNodeOf(const SampleRow& row, Rows others) {
    return !row[0].empty() && std::ranges::any_of(others, [&](const SampleRow& other) {
      return row[0] == other[0] || row[0] == other[1] || row[1] == other[0] || row[1] == other[1];
    });
  }

  // A first row with no number is a header in unknown words, unless it names nodes of later rows.
  static bool IsUnknownHeader(const SampleRow& row, Rows later) {
    return !later.empty() && std::ranges::none_of(row.cells, IsNumber) && !NamesNodeOf(row, later);
  }

  // pandas numbers the columns that have no names, and leaves the names of an index out.
  bool IsSeriesHeader(const SampleRow& row, Rows later) const {
    if (row.cells == std::vector<std::string>{"", "0", "1", "2"}) return true;
    if (row.filled() < 3 || row.filled() > 4 || row[row.filled() - 1] != "0" || later.empty())
      return false;
    if (row[0].empty() && row[1].empty()) return row.filled() == 3;
    return std::ranges::count_if(row.cells, IsNumber) == 1 && NamedEnds(row, options_).first &&
           !NamesNodeOf(row, later);
  }

  // Whether the first column is pandas' index, or R's row names.
  bool StartsWithIndex() const {
    if (!header_) {
      return columns_.width == 4 && CountsRows(WithoutTotals(rows_), 0) && !HasNumbers(rows_, 2) &&
             Overlap(rows_, 1, 2);
    }
    const std::string name = Fold((*header_)[0]);
    return header_->filled() == 4 && (name.empty() || name == "unnamed0" || name == "index");
  }

  void FindHeader() {
    const Rows all = sample_.rows;
    const auto named = std::ranges::find_if(all, [&](const SampleRow& row) {
      return IsArcHeader(row, options_) || IsSeriesHeader(row, all.subspan(&row - all.data() + 1));
    });
    const std::size_t first = named != all.end() ? named - all.begin() : SkipTitle(sample_);
    if (first == all.size()) {
      Fail(all.empty() ? 1 : all[0].line,
           "this is no known format. Expected DIMACS, TSPLIB, JSON, GraphML, Matrix Market, or a "
           "table "
           "with rows such as from,to,cost or name,lat,lon");
    }
    rows_ = all.subspan(first);
    columns_.first_line = rows_[0].line;
    columns_.width = rows_[0].cells.size();
    if (named != all.end() || (IsUnknownHeader(rows_[0], rows_.subspan(1)) &&
                               (!options_.unit_costs || !options_.from_column.empty()))) {
      header_ = &rows_[0];
      rows_ = rows_.subspan(1);
      if (rows_.empty() && sample_.complete) Fail(line(), "there are no arcs below this header");
    }
    if (named == all.end() && first > 0) {
      const SampleRow& above = all[first - 1];
      if (above.filled() == 2 && NamesNodeOf(above, rows_)) Fail(above.line, "the cost is missing");
      table_.Note(Concat("the text above ", table_.Where(line()), " is skipped as a title"));
    }
    // R's write.table has no name above its row names.
    if (header_ && !rows_.empty() && rows_[0].filled() == columns_.width + 1 &&
        CountsRows(rows_, 0) && sample_.width == columns_.width + 1) {
      shifted_header_ = *header_;
      shifted_header_.cells.emplace(shifted_header_.cells.begin());
      header_ = &shifted_header_;
      ++columns_.width;
    }
    if (header_) columns_.header = *header_;
    first_ = StartsWithIndex();
  }

  // Whether the last two of up to three columns are coordinates, as the ends of arcs have no
  // fractions.
  bool SeemToBePlaces() const {
    if (rows_.empty() || rows_[0].filled() < 2) return false;
    const std::size_t x = rows_[0].filled() == 2 ? 0 : first_ + 1;
    const auto has_fraction = [&](const SampleRow& row) {
      const std::optional<CsvNumber> number = ParseCsvNumber(row[x]);
      return number && number->value != std::floor(number->value) && IsNumber(row[x + 1]);
    };
    return 2 * std::ranges::count_if(rows_, has_fraction) > std::ssize(rows_) &&
           !Overlap(rows_, x == 0 ? 1 : first_, x);
  }

  void FindEnds() {
    auto [from, to] = header_ ? NamedEnds(*header_, options_) : std::pair<Column, Column>();
    if (!options_.from_column.empty()) from = Require("--from-column", options_.from_column);
    if (!options_.to_column.empty()) to = Require("--to-column", options_.to_column);
    columns_.guessed_ends = !from || !to;
    const auto may_be_end = [&](std::size_t column) { return !IsCostName((*header_)[column]); };
    const bool has_room =
        !header_ ||
        (header_->filled() == first_ + 3 && may_be_end(first_) && may_be_end(first_ + 1) &&
         (!(*header_)[first_].empty() || (*header_)[first_ + 1].empty()));
    if (columns_.guessed_ends && !options_.unit_costs && options_.format != Format::kArcList &&
        SeemToBePlaces())
      FailAsUnnamedPlaces(line());
    if (columns_.guessed_ends && (from || to || !has_room || columns_.width < 2)) {
      Fail(line(), "cannot tell where arcs start and end: give --from-column and --to-column. ",
           Listing());
    }
    columns_.from = from.value_or(first_);
    columns_.to = to.value_or(first_ + 1);
    if (columns_.from == columns_.to)
      Fail(line(), "arcs cannot both start and end in ", Call(columns_.to));
  }

  // In what osm2pgrouting makes, `cost` is a length in degrees, which is shorter to the east than
  // to the north.
  std::size_t PgRoutingCost() {
    const std::size_t cost = *Named("cost");
    const Column metres = Named("lengthm");
    const auto is_in_degrees = [&](const SampleRow& row) {
      const auto size = [&](std::size_t column) {
        return std::abs(ParseCsvNumber(row[column]).value_or(CsvNumber{}).value);
      };
      constexpr double kMostDegreesPerMetre = 1e-4;
      return size(cost) < kMostDegreesPerMetre * size(*metres);
    };
    if (!metres || 2 * std::ranges::count_if(rows_, is_in_degrees) <= std::ssize(rows_))
      return cost;
    table_.Note(Concat(Call(cost), " is in degrees, so the cost is read from ", Call(*metres)));
    return *metres;
  }

  std::size_t GuessCost() {
    if (Named("cost") && Named("reversecost")) return PgRoutingCost();
    std::vector<std::size_t> partners;  // And the durations.
    if (columns_.duration) partners.push_back(*columns_.duration);
    for (std::size_t column = 0; header_ && column < std::min(columns_.width, kWidestHeader);
         ++column) {
      if (!IsCostName((*header_)[column])) continue;
      if (const Column partner = FindPartner(*header_, column)) partners.push_back(*partner);
    }
    std::vector<std::size_t> named, numeric, both;
    for (std::size_t column = 0; column < columns_.width; ++column) {
      if (column == columns_.from || column == columns_.to || column < first_ ||
          std::ranges::count(partners, column) > 0)
        continue;
      if (!options_.reverse_cost_column.empty() &&
          column == LookUpColumn(header_, columns_.width, options_.reverse_cost_column))
        continue;
      const bool is_named = header_ && IsCostName((*header_)[column]),
                 is_numeric = HasNumbers(rows_, column);
      if (is_named) named.push_back(column);
      if (is_numeric) numeric.push_back(column);
      if (is_named && is_numeric) both.push_back(column);
    }
    // A column of another name will do only if there is no other, and it is not an identifier.
    guessed_cost_ = named.empty();
    if (header_ && (header_->filled() != first_ + 3 + columns_.duration.has_value() ||
                    (!numeric.empty() && IsIdentifier((*header_)[numeric[0]]))))
      numeric.clear();
    const std::vector<std::size_t>& likely = !both.empty()    ? both
                                             : !named.empty() ? named
                                                              : numeric;
    if (likely.size() > 1) {
      Fail(line(), "both ", Call(likely[0]), " and ", Call(likely[1]),
           " may be the cost: choose with --cost-column",
           header_ ? "" : ", or give --format matrix if this is a matrix");
    }
    if (likely.empty() && columns_.duration &&
        (header_ ? header_->filled() : rows_[0].filled()) == first_ + 3)
      return *columns_.duration;
    if (likely.empty() && !header_ && rows_[0].filled() == first_ + 3)
      return first_ + 2;  // Its first cell will be named.
    if (likely.empty())
      Fail(line(), "found no cost column: give --cost-column, or --unit-costs. ", Listing());
    return likely[0];
  }

  static bool IsIdentifier(std::string_view name) {
    const std::string folded = Fold(name);
    return folded.empty() || folded.ends_with("id") || folded == "key" || folded == "index";
  }

  void FindWayBack() {
    if (!options_.reverse_cost_column.empty()) {
      columns_.reverse_cost = Require("--reverse-cost-column", options_.reverse_cost_column);
    } else if (header_ && columns_.cost) {
      columns_.reverse_cost = FindPartner(*header_, *columns_.cost);
    }
    if (columns_.reverse_cost || !Named("cost") || !Named("reversecost")) return;
    columns_.forward_gate = Named("cost");
    columns_.backward_gate = Named("reversecost");
  }

  void FindTimes() {
    if (!header_) return;
    if (columns_.duration) {
      columns_.reverse_duration = FindPartner(*header_, *columns_.duration);
      if (!columns_.reverse_duration || columns_.reverse_cost || columns_.forward_gate) return;
      Fail(line(), Call(*columns_.reverse_duration),
           " times the way back, which needs a cost too: give --reverse-cost-column");
    }
    const auto is_time = [](std::string_view name) {
      return HasWord(name, {"time", "traveltime", "duration", "seconds", "minutes"});
    };
    const auto time = std::ranges::find_if(header_->cells, is_time);
    if (time != header_->cells.end() && !(columns_.cost && is_time((*header_)[*columns_.cost])))
      columns_.unused_time = *time;
  }

  void NoteUnusedColumns() {
    if (header_) NoteUnheededColumns(*header_, table_);
    for (std::size_t column = first_;
         column < std::min(columns_.width, kWidestHeader) && !rows_.empty(); ++column) {
      if (column == columns_.from || column == columns_.to || column == columns_.cost ||
          column == columns_.reverse_cost || column == columns_.forward_gate ||
          column == columns_.duration || column == columns_.reverse_duration)
        continue;
      const std::string cell = Lower(rows_[0][column]);
      if (!header_ && (cell == "yes" || cell == "no" || cell == "true" || cell == "false")) {
        return table_.Note(Concat(Call(column),
                                  " is not used. If it says which rows run one way, add a header "
                                  "that calls it \"oneway\""));
      }
      if (header_ && columns_.cost && options_.cost_column.empty() &&
          IsCostName((*header_)[column]) && !cell.empty() && IsDigit(cell[0])) {
        return table_.Note(Concat("the cost is in ", Call(*columns_.cost), ", and ", Call(column),
                                  " is not used. To choose, give --cost-column"));
      }
    }
  }

  Table& table_;
  const Sample& sample_;
  const ReadOptions& options_;
  SampleRow shifted_header_{};
  const SampleRow* header_ = nullptr;
  Rows rows_;              // Below the header.
  std::size_t first_ = 0;  // The first column past any index.
  bool guessed_cost_ = false;
  ArcColumns columns_;
};

}  // namespace

bool IsArcHeader(const SampleRow& row, const ReadOptions& options) {
  // Without this, the arc "u,v,3" would be a header.
  return std::ranges::none_of(row.cells, IsNumber) && NamedEnds(row, options).first;
}

bool HoldsArcs(const SampleRow& header, Rows rows, const ReadOptions& options) {
  const auto [from, to] = NamedEnds(header, options);
  if (!rows.empty() && rows[0][*from].find(':') != std::string_view::npos) return false;
  return Overlap(rows, *from, *to) || std::ranges::any_of(header.cells, IsCostName);
}

ArcColumns FindArcColumns(Table& table, const ReadOptions& options) {
  return ArcColumnFinder(table, options).Find();
}

void FailAsUnnamedPlaces(std::uint64_t line) {
  Fail(line,
       "these rows look like places: give them a header that calls the coordinates lat and lon, "
       "or x and y. If they are arcs, give --format arcs");
}

}  // namespace arctour::formats

#include "core/formats/output/gpx.h"

#include "absl/strings/str_format.h"
#include "core/formats/output/drawn_route.h"
#include "core/formats/output/itinerary.h"
#include "core/formats/output/xml_text.h"
#include "core/formats/problem/node_names.h"

namespace arctour::formats {
namespace {

// GPX allows no exponent.
std::string GpxPosition(const Coordinates& at, std::size_t i) {
  return absl::StrFormat(R"(lat="%.7f" lon="%.7f")", at.y[i], at.x[i]);
}

}  // namespace

std::string Gpx(const Problem& problem, const Solution& solution) {
  const Coordinates at = PositionsOf(problem, solution);
  std::string out =
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<gpx version=\"1.1\" creator=\"arctour\" xmlns=\"http://www.topografix.com/GPX/1/1\">\n";
  if (solution.trip && !solution.trip->attribution.empty())
    out += Concat("<metadata><desc>", XmlText(solution.trip->attribution), "</desc></metadata>\n");
  for (const ItineraryRow& row : ItineraryOf(problem, solution)) {
    if (!row.position) continue;  // A driver would go there.
    out += Concat("<wpt ", GpxPosition(at, row.node), "><name>", *row.position, ": ",
                  XmlText(BareName(problem, row.node)), "</name>");
    if (row.arrival) out += Concat("<desc>arrival ", TimeText(problem, *row.arrival), "</desc>");
    out += "</wpt>\n";
  }
  out += "<trk><name>arctour</name><trkseg>\n";
  const Coordinates line = DrawnRoute(problem, solution, at);
  for (std::size_t i = 0; i < line.x.size(); ++i)
    out += Concat("<trkpt ", GpxPosition(line, i), "/>\n");
  return out + "</trkseg></trk>\n</gpx>\n";
}

}  // namespace arctour::formats

#include "core/formats/output/svg_map.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/formats/output/drawn_route.h"
#include "core/formats/output/itinerary.h"
#include "core/formats/output/map_view.h"
#include "core/formats/output/xml_text.h"
#include "core/formats/problem/node_names.h"

namespace arctour::formats {
namespace {

// In pixels.
constexpr double kCaptionHeight = 28, kArrowSpacing = 70, kBadgeRadius = 10, kLongestScale = 150;
// Beyond these, numbers hide the route, and then dots do.
constexpr std::size_t kMostNumberedStops = 150, kMostNumberedOnStreets = 250;
constexpr std::size_t kMostDottedStops = 5000;
// XML parsers refuse an attribute of more than a few megabytes.
constexpr std::size_t kPointsPerPath = 20000;

std::string ArcsAsStreets(const Problem& problem, const Coordinates& at, const MapView& view) {
  std::string out =
      R"(<g id="streets" fill="none" stroke="#d5d2ca" stroke-width="1.2"><path d="M0 0)";
  std::size_t drawn = 0;
  for (std::size_t i = 0; i < problem.tails.size(); ++i) {
    const Pixel tail = view.At(at, problem.tails[i]), head = view.At(at, problem.heads[i]);
    if (!view.Shows(tail) && !view.Shows(head)) continue;
    if (++drawn % kPointsPerPath == 0) out += "\"/>\n<path d=\"";
    out += Concat("M", tail.Text(), "L", head.Text());
  }
  return out + "\"/></g>\n";
}

std::string NetworkStreets(const std::vector<MapStreet>& streets, const MapView& view) {
  std::string out =
      R"(<g id="streets" fill="none" stroke-linecap="round" stroke-linejoin="round">)";
  for (const bool major : {false, true}) {
    const std::string path = Concat(
        "\n<path ",
        major ? R"(stroke="#dcc9a0" stroke-width="2.6")" : R"(stroke="#d5d2ca" stroke-width="1.2")",
        R"( d="M0 0)");
    out += path;
    std::size_t points = 0;
    for (const MapStreet& street : streets) {
      if (street.major != major) continue;
      for (std::size_t i = 0; i < street.line.x.size(); ++i, ++points)
        out += Concat(i == 0 ? "M" : "L", view.At(street.line, i).Text());
      if (points >= kPointsPerPath) out += "\"/>" + path, points = 0;
    }
    out += "\"/>";
  }
  return out + "</g>\n";
}

std::string Line(const Coordinates& route, const MapView& view, double thickness) {
  std::string out = Concat(
      R"(<g id="route" fill="none" stroke="#1f62c9" stroke-width=")", thickness,
      R"(" stroke-linejoin="round" stroke-linecap="round"><path d="M)", view.At(route, 0).Text());
  for (std::size_t i = 1; i < route.x.size(); ++i) {
    out += Concat("L", view.At(route, i).Text());
    if (i % kPointsPerPath == 0) out += Concat("\"/>\n<path d=\"M", view.At(route, i).Text());
  }
  return out + "\"/></g>\n";
}

std::string Arrows(const Coordinates& route, const MapView& view) {
  std::string out = "<g id=\"arrows\" fill=\"#1f62c9\">\n";
  double since_last = kArrowSpacing;
  for (std::size_t i = 1; i < route.x.size(); ++i) {
    const auto [x, y] = view.At(route, i - 1);
    const double dx = view.At(route, i).x - x, dy = view.At(route, i).y - y;
    since_last += std::hypot(dx, dy);
    if (since_last < kArrowSpacing || (dx == 0 && dy == 0)) continue;
    since_last = 0;
    // Past the middle, so that a street driven both ways shows two arrows apart.
    out += Concat(R"(<path d="M5 0L-4 4.5V-4.5z" transform="translate()", Tenths(x + 0.6 * dx), " ",
                  Tenths(y + 0.6 * dy), ") rotate(",
                  Tenths(std::atan2(dy, dx) * 180 / std::numbers::pi), ")\"/>\n");
  }
  return out + "</g>\n";
}

// Doors lie close together, so each number goes to the nearest spot that no earlier one covers.
// The spots tried wind outwards as the seeds of a sunflower do.
std::vector<Pixel> SpreadBadges(const std::vector<Pixel>& stops, const MapView& view) {
  constexpr double kGoldenAngle = 2.39996, kStep = 3;
  constexpr int kMostTries = 4000;
  std::vector<Pixel> badges;
  for (const Pixel stop : stops) {
    const auto is_free = [&](Pixel spot) {
      const auto covers = [&](Pixel other) {
        const double dx = other.x - spot.x, dy = other.y - spot.y;
        return dx * dx + dy * dy < 4 * kBadgeRadius * kBadgeRadius;
      };
      return view.Shows({spot.x - kBadgeRadius, spot.y - kBadgeRadius}) &&
             view.Shows({spot.x + kBadgeRadius, spot.y + kBadgeRadius}) &&
             std::ranges::none_of(badges, covers);
    };
    Pixel spot = stop;
    for (int i = 1; i < kMostTries && !is_free(spot); ++i) {
      spot = {Tenths(stop.x + kStep * std::sqrt(i) * std::cos(i * kGoldenAngle)),
              Tenths(stop.y + kStep * std::sqrt(i) * std::sin(i * kGoldenAngle))};
    }
    badges.push_back(spot);
  }
  return badges;
}

// From each stop to its number, where that has moved away.
std::string Leaders(const std::vector<Pixel>& stops, const std::vector<Pixel>& badges) {
  std::string out = R"(<g id="leaders" stroke="#16325c" stroke-width="0.6" fill="#16325c">)";
  for (std::size_t i = 0; i < stops.size(); ++i) {
    if (std::hypot(stops[i].x - badges[i].x, stops[i].y - badges[i].y) < kBadgeRadius) continue;
    out += Concat("\n<path d=\"M", stops[i].Text(), "L", badges[i].Text(), R"("/><circle cx=")",
                  stops[i].x, R"(" cy=")", stops[i].y, R"(" r="1.5"/>)");
  }
  return out + "</g>\n";
}

std::string Markers(const Problem& problem, const Solution& solution, const Coordinates& at,
                    const MapView& view, bool numbered) {
  std::vector<ItineraryRow> rows = ItineraryOf(problem, solution);
  if (solution.tour.size() > kMostDottedStops) rows.resize(1);
  std::vector<Pixel> spots;
  spots.reserve(rows.size());
  for (const ItineraryRow& row : rows) spots.push_back(view.At(at, row.node));
  std::string out;
  if (numbered && solution.trip) {
    const std::vector<Pixel> stops(spots.begin(), spots.begin() + std::ssize(solution.tour));
    const std::vector<Pixel> badges = SpreadBadges(stops, view);
    out = Leaders(stops, badges);
    std::ranges::copy(badges, spots.begin());
  }
  out += "<g id=\"stops\" font-size=\"10\" font-weight=\"bold\" text-anchor=\"middle\">\n";
  // Backwards, so that the first stop lies on top.
  for (std::size_t i = rows.size(); i-- > 0;) {
    const ItineraryRow& row = rows[i];
    out += Concat("<g transform=\"translate(", spots[i].Text(), ")\"><title>",
                  row.position ? Concat(*row.position) : "skipped", ": ",
                  XmlText(BareName(problem, row.node)),
                  row.arrival ? ", arrival " + TimeText(problem, *row.arrival) : "", "</title>");
    if (row.position) {
      const double radius = numbered ? kBadgeRadius : i == 0 ? 6 : 2;
      out += Concat("<circle r=\"", radius, "\" fill=\"", i == 0 ? "#c2410c" : "#16325c", "\"/>");
      const char* const size = i + 1 < 100 ? "" : R"( font-size="8.5")";
      if (numbered) out += Concat(R"(<text y="3.5" fill="#fff")", size, ">", i + 1, "</text>");
    } else {
      out += R"(<path d="M-4-4L4 4M-4 4L4-4" stroke="#b91c1c" stroke-width="2.5"/>)";
    }
    out += "</g>\n";
  }
  return out + "</g>\n";
}

// A scale of a round length at the bottom left, and the map's credit at the right.
std::string ScaleAndCredit(const Trip& trip, const MapView& view) {
  const double most = kLongestScale * view.MetresPerPixel(), y = view.height() - 8;
  const double power = std::pow(10, std::floor(std::log10(most)));
  const double metres = power * (most >= 5 * power ? 5 : most >= 2 * power ? 2 : 1);
  std::string out = R"(<g font-size="11" fill="#333">)";
  if (metres >= 1) {
    out += Concat(R"(<path id="scale" fill="none" stroke="#333" d="M12 )", y - 5, "v5h",
                  Tenths(metres / view.MetresPerPixel()), R"(v-5"/><text x="16" y=")", y - 4, "\">",
                  LengthText(metres), "</text>");
  }
  return out + Concat(R"(<text text-anchor="end" x=")", view.width() - 8, R"(" y=")", y, "\">",
                      XmlText(trip.attribution), "</text></g>\n");
}

std::string Caption(const Problem& problem, const Solution& solution) {
  const std::size_t count = solution.tour.size();
  const std::optional<Trip>& trip = solution.trip;
  return Concat(count, problem.stops || trip ? " stop" : " node", count == 1 ? "" : "s", ", ",
                solution.skipped.empty() ? "" : Concat(solution.skipped.size(), " skipped, "),
                trip && !trip->attribution.empty()
                    ? Concat(SpanText(trip->duration), ", ", LengthText(trip->distance))
                    : Concat("cost ", solution.cost),
                ", ", StatusName(solution.status));
}

MapView ViewOf(Coordinates shown, const Solution& solution, const Coordinates& at) {
  for (const std::vector<Node>* nodes : {&solution.tour, &solution.skipped}) {
    for (const Node node : *nodes) {
      shown.x.push_back(at.x[node]);
      shown.y.push_back(at.y[node]);
    }
  }
  shown.geographic = at.geographic;
  return MapView(shown);
}

}  // namespace

std::string SvgMap(const Problem& problem, const Solution& solution, const StreetSource& streets) {
  const Coordinates at = PositionsOf(problem, solution);
  const Coordinates route = DrawnRoute(problem, solution, at);
  const MapView view = ViewOf(route, solution, at);
  const std::size_t count = solution.tour.size();
  const bool numbered = count <= (solution.trip ? kMostNumberedOnStreets : kMostNumberedStops);
  const std::string caption = Caption(problem, solution);
  const double height = view.height() + kCaptionHeight;
  std::string out =
      Concat(R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 )", view.width(), " ", height,
             R"(" width=")", view.width(), R"(" height=")", height,
             R"(" font-family="sans-serif" role="img">)", "\n<title>", caption, "</title>\n",
             R"(<rect width="100%" height="100%" fill="#faf9f6"/>)", "\n");
  if (solution.trip && streets) {
    out += NetworkStreets(streets(view.area()), view);
  } else if (problem.stops) {
    out += ArcsAsStreets(problem, at, view);
  }
  out += Line(route, view, numbered ? 3 : count <= kMostDottedStops ? 1.4 : 0.5);
  if (numbered) out += Arrows(route, view);
  out += Markers(problem, solution, at, view, numbered);
  if (solution.trip) out += ScaleAndCredit(*solution.trip, view);
  return out + Concat(R"(<rect y=")", view.height(), R"(" width="100%" height=")", kCaptionHeight,
                      R"(" fill="#16325c"/><text x="12" y=")", height - 9,
                      R"(" font-size="14" fill="#fff">)", caption, "</text>\n</svg>\n");
}

}  // namespace arctour::formats

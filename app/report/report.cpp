#include "app/report/report.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <string_view>
#include <vector>

#include "app/report/html.hpp"
#include "app/report/shown_pictures.hpp"
#include "app/study/frame_error.hpp"
#include "app/study/full_size.hpp"
#include "app/study/plot.hpp"
#include "assets/models/material_folder.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/mips.hpp"
#include "codecs/image/pictures.hpp"

namespace wavetex::app {
namespace {

std::string data_url(ImageView image) { return "data:image/png;base64," + base64(write_png(image)); }

std::string css_colour(std::size_t series) {
  const Rgba colour = category_colour(series);
  return fmt::format("#{:02x}{:02x}{:02x}", colour.r, colour.g, colour.b);
}

std::string table_html(const std::vector<Row>& rows) {
  const TextTable table(rows);
  std::string html = "<table>";
  for (std::size_t line = 0; line < table.lines.size(); ++line) {
    html += "<tr>";
    for (const std::string& cell : table.lines[line])
      html += fmt::format("<{0}>{1}</{0}>", line == 0 ? "th" : "td", escaped(cell));
    html += "</tr>\n";
  }
  return html + "</table>\n";
}

std::string table_html(std::span<const Outcome> outcomes) {
  std::vector<Row> rows;
  for (const Outcome& outcome : outcomes) {
    Row& row = rows.emplace_back(trial_row("", outcome.trial));
    row.erase(row.begin());
    append_fill_rate(row, outcome.trial.fill_rate);
  }
  return table_html(rows);
}

std::string plot_svg(const Plot& plot) {
  const auto x = [&](double value) { return 50 + 370 * plot.x.share(value); };
  const auto y = [&](double value) { return 290 - 280 * plot.y.share(value); };
  std::string svg = fmt::format(R"(<svg viewBox="0 0 660 335" role="img" aria-label="{} against {}">)",
                                escaped(plot.y.label), escaped(plot.x.label));
  for (const double tick : plot.x.ticks())
    svg += fmt::format(
        R"(<path d="M{0:.1f} 10V290"/><text x="{0:.1f}" y="306" text-anchor="middle">{1:g}</text>)", x(tick),
        tick);
  for (const double tick : plot.y.ticks())
    svg += fmt::format(
        R"(<path d="M50 {0:.1f}H420"/><text x="44" y="{0:.1f}" dy="4" text-anchor="end">{1:g}</text>)",
        y(tick), tick);
  svg += fmt::format(
      R"svg(<text x="235" y="328" text-anchor="middle">{}</text><text transform="translate(13 150) rotate(-90)" text-anchor="middle">{}</text>)svg",
      escaped(plot.x.label), escaped(plot.y.label));
  for (std::size_t i = 0; i < plot.series.size(); ++i) {
    std::string line;
    std::string dots;
    for (const PlotPoint& point : plot.series[i].points) {
      line += fmt::format("{:.1f},{:.1f} ", x(point.x), y(point.y));
      dots += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="4"><title>{}: {:.{}f}</title></circle>)",
                          x(point.x), y(point.y), escaped(point.setting), point.y, plot.y.decimals);
    }
    svg += fmt::format(
        R"(<g color="{}"><polyline points="{}"/>{}<circle cx="436" cy="{}" r="4"/><text x="446" y="{}">{}</text></g>)",
        css_colour(i), line, dots, 16 + 18 * i, 20 + 18 * i, escaped(plot.series[i].name));
  }
  return svg + "</svg>\n";
}

/// Each plot of PSNR has that of FLIP beside it. The levels are those of the first `listed` trials.
std::string plots_html(std::span<const Trial> trials, std::size_t listed) {
  std::string html;
  const auto add = [&](const auto& plot_of) {
    html += plot_svg(plot_of(Measure::psnr));
    if (!trials.front().log_error()) html += plot_svg(plot_of(Measure::flip));
  };
  add([&](Measure measure) { return quality_plot(trials, Against::size, measure); });
  // The first of each curve come first, and so keep its colour.
  std::vector<Trial> mipped;
  std::set<std::string> curves;
  for (const Trial& trial : trials.first(listed)) {
    if (!trial.has_mips() || std::isinf(trial.on_screen().merit())) continue;
    const bool is_first = curves.insert(curve_name(trial.spec)).second;
    mipped.insert(is_first ? mipped.begin() + std::ssize(curves) - 1 : mipped.end(), trial);
  }
  if (!mipped.empty()) add([&](Measure measure) { return level_plot(mipped, measure); });
  if (std::ranges::any_of(trials, [](const Trial& trial) { return trial.fill_rate.has_value(); }))
    add([&](Measure measure) { return quality_plot(trials, Against::fill_rate, measure); });
  return html;
}

struct Region {
  int left = 0;
  int top = 0;
  Extent size;
};
using Regions = std::array<Region, 2>;

Region region_around(std::array<int, 2> centre, Extent whole) {
  constexpr int side = 80;
  const Extent size{std::min(side, whole.width), std::min(side, whole.height)};
  return {std::clamp(centre[0] - side / 2, 0, whole.width - size.width),
          std::clamp(centre[1] - side / 2, 0, whole.height - size.height), size};
}

/// Every format is cropped at the same two places: where the worst format does worst, and the centre.
Regions telling_regions(const SourceImage& described, const ShownPictures& shown,
                        std::span<const Outcome> outcomes) {
  const ImageView source = shown.source();
  const Outcome& worst =
      *std::min_element(outcomes.begin(), outcomes.end(), [](const Outcome& a, const Outcome& b) {
        return a.trial.levels[0].merit() < b.trial.levels[0].merit();
      });
  const Image decoded = shown.decoded(*worst.texture);
  const Visibility visibility =
      visibility_in(source, *worst.texture, decoded, described.described().description);
  return {region_around(worst_region(source, decoded, measured_channels(*worst.texture), visibility),
                        source.size()),
          region_around({source.width() / 2, source.height() / 2}, source.size())};
}

Image crop(ImageView image, const Region& region) {
  Image part(region.size);
  for (int y = 0; y < part.height(); ++y)
    std::copy_n(image.row(region.top + y) + region.left, part.width(), part.row(y));
  return part;
}

/// The whole picture, small, with the cropped regions outlined.
std::string overview_svg(const SourceImage& source, const ShownPictures& shown, const Regions& regions) {
  const Extent size = source.image.size();
  const double scale = std::min(1.0, 384.0 / std::max(size.width, size.height));
  const auto scaled = [scale](int side) { return std::max(1, static_cast<int>(side * scale)); };
  const Image small = shrink(shown.source(), {scaled(size.width), scaled(size.height)},
                             MipFilter(source.description, source.colour_space));
  std::string svg = fmt::format(
      R"(<svg class="overview" viewBox="0 0 {0} {1}" role="img" aria-label="The whole picture"><image width="{0}" height="{1}" preserveAspectRatio="none" href="{2}"/>)",
      size.width, size.height, data_url(small));
  for (const Region& region : regions)
    svg += fmt::format(R"(<rect x="{}" y="{}" width="{}" height="{}"/>)", region.left, region.top,
                       region.size.width, region.size.height);
  return svg + "</svg>\n";
}

/// `name` is escaped.
std::string wipe_html(const std::string& name, ImageView image, ImageView original) {
  return fmt::format(
      R"(<div class="wipe"><img alt="{0}" src="{1}"><img alt="original" src="{2}"><input type="range" value="50" aria-label="Wipe between the original and {0}"></div>)",
      name, data_url(image), data_url(original));
}

std::string frames_html(const Image& original, const Image& frame) {
  if (frame.size().area() == 0)
    return "<p class=\"caveat\">There is no OpenGL, so there is no lit frame.</p>\n";
  const FrameError error = frame_error(original, frame, {});
  return fmt::format(
      R"(<figure class="frames">{}<img alt="The lit frame's FLIP" src="{}"><figcaption>The lit frame, original | )"
      "compressed, and its FLIP. Frame PSNR dB: {}. Frame FLIP: {:.4f}.</figcaption></figure>\n",
      wipe_html("the lit frame", frame, original), data_url(error.map),
      decimal("", "", frame_psnr(original, frame, {}), 2).shown(), error.mean);
}

std::string crops_html(const ShownPictures& shown, std::span<const Outcome> outcomes,
                       const Regions& regions) {
  std::string html = R"(<div class="crops">)";
  for (const Outcome& outcome : outcomes) {
    if ((outcome.trial.spec == Spec() || outcome.trial.log_error() == 0) && outcomes.size() > 1) continue;
    const Image decoded = shown.decoded(*outcome.texture);
    const std::string name = escaped(outcome.trial.spec.text());
    html += "<figure>";
    for (const Region& region : regions)
      html += wipe_html(name, crop(decoded, region), crop(shown.source(), region));
    html += fmt::format("<figcaption>original | {}</figcaption></figure>\n", name);
  }
  return html + "</div>\n";
}

std::string contents_html(std::span<const ReportSection> sections) {
  if (sections.size() < 2) return "";
  std::string html = "<ul>";
  for (std::size_t i = 0; i < sections.size(); ++i)
    html += fmt::format("<li><a href=\"#picture{}\">{}</a>: {}</li>\n", i, escaped(sections[i].name),
                        escaped(sections[i].pick));
  return html + "</ul>\n";
}

}  // namespace

ReportSection report_section(const SourceImage& source, std::span<const Outcome> outcomes, std::size_t listed,
                             const std::string& pick) {
  std::vector<Trial> trials;
  for (const Outcome& outcome : outcomes) trials.push_back(outcome.trial);
  const ShownPictures shown(source);
  const Regions regions = telling_regions(source, shown, outcomes.first(listed));
  return {source.name, pick,
          fmt::format("<h2>{} <small>{}x{}</small></h2>\n{}<p class=\"pick\">{}</p>\n{}<div "
                      "class=\"plots\">{}</div>\n{}",
                      escaped(source.name), source.image.width(), source.image.height(),
                      overview_svg(source, shown, regions), escaped(pick), table_html(outcomes.first(listed)),
                      plots_html(trials, listed), crops_html(shown, outcomes.first(listed), regions))};
}

ReportSection material_section(const Subject& subject, std::span<const Outcome> picks,
                               const Image& original_frame, const Image& frame, const std::string& pick) {
  std::vector<Row> rows;
  for (int i = 0; i < std::ssize(picks); ++i) {
    if (!picks[i].texture) continue;
    Row& row =
        rows.emplace_back(trial_row(to_utf8(from_utf8(subject.images[i]->name).filename()), picks[i].trial));
    constexpr std::array<std::string_view, 7> shown{"input", "format", "gpu_bytes", "bpp",
                                                    "psnr",  "flip",   "mips_psnr"};
    std::erase_if(row, [&](const Field& field) { return std::ranges::count(shown, field.key) == 0; });
    row.insert(row.begin() + 1, {"uses", "Use", uses_of(i, subject.materials)});
  }
  return {subject.name, pick,
          fmt::format("<h2>{}</h2>\n{}<p class=\"pick\">{}</p>\n{}", escaped(subject.name),
                      frames_html(original_frame, frame), escaped(pick), table_html(rows))};
}

std::string report_page(std::span<const ReportSection> sections, const std::string& device,
                        std::span<const std::string> caveats) {
  std::string body = caveats.empty() ? ""
                                     : fmt::format("<p class=\"caveat\">Fill rates are from {}. {}</p>\n",
                                                   escaped(device), escaped(join(caveats, " ")));
  body += contents_html(sections);
  for (std::size_t i = 0; i < sections.size(); ++i)
    body += fmt::format("<section id=\"picture{}\">{}</section>\n", i, sections[i].html);
  // The template is cut at its markers, so that nothing in a file's name can pass for one.
  const auto parts = split(embedded_page("report/page.html"), '$');
  return fmt::format("{}{}{}{}{}", parts.at(0), body, parts.at(1),
                     device.empty() ? "none, so there are no fill rates" : escaped(device), parts.at(2));
}

}  // namespace wavetex::app

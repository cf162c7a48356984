#include "codecs/image/profiles/conversion.hpp"

#ifdef WAVETEX_LCMS
#include <lcms2.h>
#endif

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <string_view>
#include <vector>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/job.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/deep.hpp"
#include "codecs/image/hdr.hpp"

namespace wavetex {
namespace {

constexpr std::uint8_t srgb_number = Description{}.primaries;

std::optional<ForeignProfile> foreign_by_numbers(const ColourProfile& profile, ColourSpace space) {
  const bool is_plain =
      profile.transfer == Transfer::plain ||
      (profile.transfer == Transfer::gamma && profile.gamma == 1 && space == ColourSpace::linear);
  const std::optional<std::uint8_t> number = is_plain ? khronos_number(profile.primaries) : std::nullopt;
  if (number == srgb_number) return std::nullopt;
  return ForeignProfile{.name = name_by_numbers(profile), .primaries = number};
}

}  // namespace

#ifdef WAVETEX_LCMS

namespace {

using Profile = std::unique_ptr<void, decltype(&cmsCloseProfile)>;
using Transform = std::unique_ptr<void, decltype(&cmsDeleteTransform)>;
using Curve = std::unique_ptr<cmsToneCurve, decltype(&cmsFreeToneCurve)>;

template <class Pointer>
Pointer* usable(Pointer* made) {
  if (!made) fail(ErrorKind::corrupt, "is damaged");
  return made;
}

Curve power_curve(double gamma) { return {usable(cmsBuildGamma(nullptr, gamma)), cmsFreeToneCurve}; }

Curve plain_curve(ColourSpace space) {
  if (space == ColourSpace::linear) return power_curve(1);
  // LittleCMS's type 4 is the form of IEC 61966-2-1.
  constexpr std::array parameters{2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045};
  return {usable(cmsBuildParametricToneCurve(nullptr, 4, parameters.data())), cmsFreeToneCurve};
}

/// BT.2100, table 4, over BT.2408's reference white of 203 cd/m2.
double pq_light(double signal) {
  const double root = std::pow(signal, 32.0 / 2523);
  const double ratio = std::max(root - 107.0 / 128, 0.0) / (2413.0 / 128 - 2392.0 / 128 * root);
  return std::pow(ratio, 8192.0 / 1305) * 10000 / 203;
}

/// BT.2100, table 5, for a display of 1000 cd/m2, over the same white. The system gamma goes on each channel.
double hlg_light(double signal) {
  const double scene =
      signal <= 0.5 ? square(signal) / 3 : (std::exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12;
  return std::pow(scene, 1.2) * 1000 / 203;
}

Curve clipped_curve(double (*light)(double)) {
  constexpr int steps = 4096;
  std::vector<std::uint16_t> table(steps);
  for (int i = 0; i < steps; ++i)
    table[i] = static_cast<std::uint16_t>(std::lround(UINT16_MAX * std::min(light(i / (steps - 1.0)), 1.0)));
  return {usable(cmsBuildTabulatedToneCurve16(nullptr, steps, table.data())), cmsFreeToneCurve};
}

Profile rgb_profile(const Primaries& primaries, const Curve& curve) {
  const auto point = [](Chromaticity from) {
    // No standard's imaginary primaries lie this far out. NaN fails too.
    if (std::abs(from.x) < 4 && std::abs(from.y) < 4) return cmsCIExyY{from.x, from.y, 1};
    fail(ErrorKind::corrupt, "is damaged");
  };
  if (primaries.white.y <= 0) fail(ErrorKind::corrupt, "is damaged");
  const cmsCIExyY white = point(primaries.white);
  const cmsCIExyYTRIPLE corners{point(primaries.red), point(primaries.green), point(primaries.blue)};
  const std::array curves{curve.get(), curve.get(), curve.get()};
  return {usable(cmsCreateRGBProfile(&white, &corners, curves.data())), cmsCloseProfile};
}

Profile open_profile(const ColourProfile& profile, ColourSpace space) {
  if (!profile.icc.empty()) {
    return {
        usable(cmsOpenProfileFromMem(profile.icc.data(), static_cast<cmsUInt32Number>(profile.icc.size()))),
        cmsCloseProfile};
  }
  switch (profile.transfer) {
    case Transfer::gamma: return rgb_profile(profile.primaries, power_curve(profile.gamma));
    case Transfer::pq: return rgb_profile(profile.primaries, clipped_curve(pq_light));
    case Transfer::hlg: return rgb_profile(profile.primaries, clipped_curve(hlg_light));
    case Transfer::plain: break;
  }
  return rgb_profile(profile.primaries, plain_curve(space));
}

ColourModel model_of(const Profile& profile) {
  switch (cmsGetColorSpace(profile.get())) {
    case cmsSigRgbData: return ColourModel::rgb;
    case cmsSigGrayData: return ColourModel::grey;
    case cmsSigCmykData: return ColourModel::cmyk;
    default: fail(ErrorKind::corrupt, "is for neither RGB, grey nor CMYK");
  }
}

/// The layout of a texel of four channels, of which the model reads the first one, three or four.
template <class Channel>
cmsUInt32Number texel_layout(ColourModel model) {
  const int channels = model == ColourModel::grey ? 1 : model == ColourModel::rgb ? 3 : 4;
  const int kind = model == ColourModel::grey ? PT_GRAY : model == ColourModel::rgb ? PT_RGB : PT_CMYK;
  return FLOAT_SH(std::is_floating_point_v<Channel> ? 1 : 0) | COLORSPACE_SH(kind) | CHANNELS_SH(channels) |
         EXTRA_SH(4 - channels) | BYTES_SH(static_cast<int>(sizeof(Channel)));
}

/// It leaves the fourth channel of its output alone.
template <class Channel>
Transform make_transform(const Profile& from, const Profile& to, cmsUInt32Number output) {
  const ColourModel model = model_of(from);
  // LittleCMS's short cut for matrices at 8 bits is good to a level. Its others sample a coarse grid.
  const bool is_quick = sizeof(Channel) == 1 && model == ColourModel::rgb;
  return {usable(cmsCreateTransform(from.get(), texel_layout<Channel>(model), to.get(), output,
                                    INTENT_RELATIVE_COLORIMETRIC,
                                    cmsFLAGS_BLACKPOINTCOMPENSATION | cmsFLAGS_NOCACHE |
                                        (is_quick ? cmsFLAGS_HIGHRESPRECALC : cmsFLAGS_NOOPTIMIZE))),
          cmsDeleteTransform};
}

template <class Texel>
void convert(const Profile& from, const Profile& to, std::span<const Texel> input, std::span<Texel> output) {
  using Channel = ChannelOf<Texel>;
  const Transform transform = make_transform<Channel>(from, to, texel_layout<Channel>(ColourModel::rgb));
  constexpr std::size_t run = 1 << 14;
  parallel_for(static_cast<int>(ceil_div(input.size(), run)), [&](int i) {
    const std::size_t first = i * run;
    cmsDoTransform(transform.get(), &input[first], &output[first],
                   static_cast<cmsUInt32Number>(std::min(run, input.size() - first)));
  });
}

/// The colours that a profile gives to a grid of values, or to a ramp of greys.
std::vector<cmsCIELab> colours_of(const Profile& profile, bool greys) {
  constexpr std::array<int, 7> levels{0, 16, 48, 96, 144, 200, 255};
  std::vector<DeepTexel> values;
  const auto add = [&](int r, int g, int b) {
    const auto wide = [](int level) { return static_cast<std::uint16_t>(level * deep_per_byte); };
    values.push_back({wide(r), wide(g), wide(b), 0});
  };
  for (const int r : levels) {
    for (const int g : levels) {
      for (const int b : levels) {
        if (!greys || (r == g && g == b)) add(r, g, b);
      }
    }
  }
  const Profile lab(usable(cmsCreateLab4Profile(nullptr)), cmsCloseProfile);
  std::vector<cmsCIELab> colours(values.size());
  cmsDoTransform(make_transform<std::uint16_t>(profile, lab, TYPE_Lab_DBL).get(), values.data(),
                 colours.data(), static_cast<cmsUInt32Number>(values.size()));
  return colours;
}

/// Whether `colours` are those of these primaries with a curve that goes for `space`.
bool acts_as(const std::vector<cmsCIELab>& colours, bool greys, const Primaries& primaries,
             ColourSpace space) {
  // In CIE 1976 units: about what can just be seen. Compact sRGB profiles stay within half of it.
  constexpr double tolerance = 2;
  const auto matches = [&](const Curve& curve) {
    return std::ranges::equal(
        colours, colours_of(rgb_profile(primaries, curve), greys),
        [](const cmsCIELab& a, const cmsCIELab& b) { return cmsDeltaE(&a, &b) < tolerance; });
  };
  return matches(plain_curve(ColourSpace::srgb)) || matches(power_curve(2.2)) ||
         (space == ColourSpace::linear && matches(power_curve(1)));
}

std::string name_of(const Profile& profile) {
  std::array<char, 100> text{};
  cmsGetProfileInfoASCII(profile.get(), cmsInfoDescription, "en", "US", text.data(), text.size() - 1);
  std::string name(trim(text.data()));
  // LittleCMS cuts other letters to their low byte.
  std::ranges::replace_if(
      name, [](unsigned char letter) { return letter < ' ' || letter > '~'; }, '?');
  return name.empty() ? "an ICC profile with no name" : name;
}

}  // namespace

std::optional<ForeignProfile> as_foreign(const ColourProfile& profile, ColourSpace space) {
  if (!profile.fault.empty()) fail(ErrorKind::corrupt, "{}", profile.fault);
  if (profile.icc.empty()) {
    std::optional<ForeignProfile> foreign = foreign_by_numbers(profile, space);
    // Primaries that span no colours are found here.
    if (foreign) (void)colours_of(open_profile(profile, space), true);
    return foreign;
  }
  const Profile opened = open_profile(profile, space);
  ForeignProfile foreign{name_of(opened), model_of(opened)};
  const bool greys = foreign.model != ColourModel::rgb;
  const std::vector<cmsCIELab> colours = colours_of(opened, greys);
  if (foreign.model == ColourModel::cmyk) return foreign;
  if (acts_as(colours, greys, {}, space)) return std::nullopt;
  for (std::uint8_t number = srgb_number + 1;
       number <= last_khronos_primaries && !greys && !foreign.primaries; ++number) {
    if (acts_as(colours, false, khronos_profile(number).primaries, space)) foreign.primaries = number;
  }
  return foreign;
}

struct SrgbConversion::Profiles {
  Profile from;
  Profile to;
};

SrgbConversion::SrgbConversion(const ColourProfile& profile, ColourSpace space)
    : profiles_(std::make_shared<Profiles>(
          Profiles{open_profile(profile, space), rgb_profile({}, plain_curve(space))})) {}

void SrgbConversion::apply(Image& image) const {
  convert<Rgba>(profiles_->from, profiles_->to, image.texels(), image.texels());
}

void SrgbConversion::apply(DeepImage& image) const { apply(image, image); }

void SrgbConversion::apply(const DeepImage& inks, DeepImage& image) const {
  if (inks.size != image.size) fail(ErrorKind::usage, "the inks are not those of this picture");
  convert<DeepTexel>(profiles_->from, profiles_->to, inks.texels, image.texels);
}

void SrgbConversion::apply(HdrImage& image) const {
  if (model_of(profiles_->from) != ColourModel::rgb) return;
  // Every curve leaves 0 and 1 alone, so the three primaries give the columns of the matrix.
  std::array<std::array<float, 4>, 3> columns{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  const Profile linear = rgb_profile({}, power_curve(1));
  cmsDoTransform(make_transform<float>(profiles_->from, linear, texel_layout<float>(ColourModel::rgb)).get(),
                 columns.data(), columns.data(), columns.size());
  parallel_for(image.size.height, [&](int y) {
    for (HdrTexel& texel :
         std::span(image.texels).subspan(std::size_t{1} * y * image.size.width, image.size.width)) {
      const std::array from{to_float(texel[0]), to_float(texel[1]), to_float(texel[2])};
      // NaN and infinity stay where they are, to be found and counted.
      if (!std::isfinite(from[0] + from[1] + from[2])) continue;
      for (int c = 0; c < 3; ++c) {
        const float value = columns[0][c] * from[0] + columns[1][c] * from[1] + columns[2][c] * from[2];
        texel[c] = to_half(std::clamp(value, 0.0F, largest_half));
      }
    }
  });
}

#else

std::optional<ForeignProfile> as_foreign(const ColourProfile& profile, ColourSpace space) {
  using namespace std::string_view_literals;
  if (!profile.fault.empty()) fail(ErrorKind::corrupt, "{}", profile.fault);
  if (profile.icc.empty()) return foreign_by_numbers(profile, space);
  // Only its name is left to go by, which is in ASCII or UTF-16.
  for (const std::string_view name : {"sRGB"sv, "s\0R\0G\0B"sv}) {
    if (text_of(profile.icc).find(name) != std::string_view::npos) return std::nullopt;
  }
  return ForeignProfile{"an ICC profile that only a build with LittleCMS can read"};
}

SrgbConversion::SrgbConversion(const ColourProfile& /*profile*/, ColourSpace /*space*/) {
  fail(ErrorKind::unsupported, "converting to sRGB needs LittleCMS, and wavetex was built without it");
}

// No conversion can be made, so these are never called.
void SrgbConversion::apply(Image& /*image*/) const {}
void SrgbConversion::apply(DeepImage& /*image*/) const {}
void SrgbConversion::apply(HdrImage& /*image*/) const {}
void SrgbConversion::apply(const DeepImage& /*inks*/, DeepImage& /*image*/) const {}

#endif

}  // namespace wavetex

#include "app/viewer/state/view_settings.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <optional>
#include <type_traits>
#include <utility>

#include "assets/generated/textures.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"
#include "renderer/textures/transcoding.hpp"

namespace wavetex::app {
namespace {

using Names = std::vector<std::string_view>;

struct Setting {
  std::string key;
  std::string value;
  std::function<void(std::string_view)> read;
};

template <class Number>
Setting number(std::string key, Number& value, double least, double most) {
  const auto read = [key, &value, least, most](std::string_view text) {
    const std::optional<double> given = parse_number(text);
    if (!given || *given < least || *given > most ||
        (std::is_integral_v<Number> && *given != std::floor(*given)))
      fail(ErrorKind::usage, "--set {} must be {} from {} to {}, not '{}'", key,
           std::is_integral_v<Number> ? "a whole number" : "a number", least, most, text);
    value = static_cast<Number>(*given);
  };
  return {std::move(key), fmt::format("{:.7g}", std::clamp(static_cast<double>(value), least, most)), read};
}

template <class Choice>
Setting choice(std::string key, Choice& value, const Names& names) {
  const auto read = [key, &value, names](std::string_view text) {
    const auto found = std::ranges::find(names, text);
    if (found == names.end())
      fail(ErrorKind::usage, "--set {} must be one of {}, not '{}'", key, join(names, ", "), text);
    value = static_cast<Choice>(found - names.begin());
  };
  return {std::move(key), std::string(names[static_cast<std::size_t>(value)]), read};
}

/// The older way to choose between the first two of `Decode`. It is read, but never written.
Setting decode_on_load(const std::string& key, Decode& when) {
  const auto read = [key, &when](std::string_view text) {
    when = Decode::sample;
    choice(key, when, {"off", "on"}).read(text);
  };
  return {key, "", read};
}

/// 0 stands for none.
Setting cache_size(const std::string& key, std::optional<std::size_t>& bytes) {
  constexpr int kib = 1024;
  const auto read = [key, &bytes](std::string_view text) {
    std::size_t amount = 0;
    number(key, amount, 0, 1e9).read(text);
    bytes = amount == 0 ? std::nullopt : std::optional(amount * kib);
  };
  return {key, std::to_string(ceil_div<std::size_t>(bytes.value_or(0), kib)), read};
}

/// "POSITION=SPEC" for each, with semicolons between them.
Setting own_formats(const std::string& key, std::map<int, MapFormat>& maps) {
  const auto read = [key, &maps](std::string_view text) {
    maps.clear();
    for (const std::string_view part : split(text, ';')) {
      const std::size_t equals = part.find('=');
      if (equals == std::string_view::npos)
        fail(ErrorKind::usage, "--set {} must be like 0=bc7;2=bc5, not '{}'", key, text);
      int image = 0;
      number(key, image, 0, 1e6).read(part.substr(0, equals));
      maps[image] = {preferring_shared_mips(Spec(part.substr(equals + 1)))};
    }
  };
  std::vector<std::string> parts;
  parts.reserve(maps.size());
  for (const auto& [image, format] : maps) parts.push_back(fmt::format("{}={}", image, format.spec.text()));
  return {key, join(parts, ";"), read};
}

/// "memory:BYTES", "psnr:DB" or "flip:F", and perhaps ":FAMILY"; or "off".
Setting packing(const std::string& key, std::optional<PackSetting>& value) {
  const Names kinds{"memory", "psnr", "flip"};
  const auto read = [key, &value, kinds](std::string_view text) {
    value.reset();
    if (text == "off") return;
    const auto parts = split(text, ':');
    if (parts.size() < 2 || parts.size() > 3)
      fail(ErrorKind::usage,
           "--set {} must be off, memory:BYTES, psnr:DB or flip:F, and may end in :FAMILY; not '{}'", key,
           text);
    PackSetting given;
    choice(key, given.target.kind, kinds).read(parts[0]);
    number(key, given.target.value, 1e-6, 1e15).read(parts[1]);
    if (parts.size() == 3)
      choice(key, given.family, Names(family_names.begin(), family_names.end())).read(parts[2]);
    value = given;
  };
  return {key,
          !value ? "off"
                 : fmt::format("{}:{:.12g}:{}", kinds[static_cast<int>(value->target.kind)],
                               value->target.value, family_names[static_cast<int>(value->family)]),
          read};
}

/// Each holds its present value, and a way to set it in these two objects.
std::vector<Setting> settings_in(State& state, Opening& opening) {
  const Names off_on{"off", "on"};
  Names embedded;
  for (const auto& texture : assets::default_textures) embedded.push_back(texture.name);
  embedded.push_back(embedded_material_name);
  std::vector<Setting> all{
      choice("embedded", opening.embedded, embedded),
      number("texture", state.camera.image, 0, 1e6),
      choice("one-map", state.edits_one_map, off_on),
      number("zoom", state.camera.zoom, 1e-6, 1e6),
      number("centre-u", state.camera.centre.x, -1e6, 1e6),
      number("centre-v", state.camera.centre.y, -1e6, 1e6),
      number("yaw", state.camera.turn.x, -1e6, 1e6),
      number("pitch", state.camera.turn.y, -1.1, 1.1),
      choice("paused", state.paused, off_on),
      number("speed", state.speed, 0.1, 8),
      choice("channel", state.channel, {"rgba", "red", "green", "blue", "alpha", "rgb"}),
      {"overlay", state.overlay, [&state](std::string_view text) { state.overlay = text; }},
      number("gain", state.gain, 1, 64),
      number("divider", state.divider, 0, 1),
      choice("grid", state.grid, off_on),
      choice("alpha-test", state.alpha_test, off_on),
      choice("linear-light", state.linear_light, off_on),
      choice("misses", state.tint_misses, off_on),
      choice("headline", state.headline, off_on),
      choice("all-figures", state.all_figures, off_on),
      choice("live-view", state.live_view, {"alone", "wipe", "difference"}),
      choice("magnifier", state.magnifier, off_on),
      choice("panel", state.drawer,
             {"none", "table", "plots", "inspect", "glsl", "demo", "caches", "tiles", "maps"}),
      choice("plot", state.plot, {"psnr", "flip", "levels"}),
      choice("formats", state.budget.family, Names(family_names.begin(), family_names.end())),
      choice("active", state.active, {"a", "b", "c", "d"})};
  for (int i = 0; i < side_count; ++i) {
    SideSettings& side = state.sides[i];
    const std::string prefix = to_lower(side_letter(i)) + ".";
    all.insert(
        all.end(),
        {choice(prefix + "file", side.as_stored, off_on),
         choice(prefix + "method", side.reconstruction,
                Names(reconstruction_names.begin(), reconstruction_names.end())),
         choice(prefix + "decode", side.decoding.when, Names(decode_names.begin(), decode_names.end())),
         decode_on_load(prefix + "decode-on-load", side.decoding.when),
         {prefix + "transcode", side.decoding.transcode.name(),
          [&side](std::string_view text) { side.decoding.transcode = transcoding_target(text); }},
         cache_size(prefix + "cache-kib", side.decoding.cache_bytes),
         own_formats(prefix + "maps", side.maps),
         packing(prefix + "pack", side.packing),
         number(prefix + "levels-off-gpu", side.dropped_levels, 0, 3)});
  }
  return all;
}

}  // namespace

std::vector<std::string> view_settings_of(const State& state, const Opening& opened) {
  State shown = state;
  Opening shown_opening = opened;
  State fresh;
  Opening fresh_opening;
  for (int i = state.is_live() ? 0 : state.shown_sides(); i < side_count; ++i) shown.sides[i] = {};
  const std::vector<Setting> settings = settings_in(shown, shown_opening);
  const std::vector<Setting> defaults = settings_in(fresh, fresh_opening);
  std::vector<std::string> words;
  for (std::size_t i = 0; i < settings.size(); ++i) {
    const Setting& setting = settings[i];
    // A new window takes these two from its user's saved settings.
    const bool remembered = (setting.key == "gain" && state.amplifies_error()) ||
                            (setting.key == "grid" && state.scene == "flat");
    if (setting.key == "texture" && state.camera.image_alone) continue;  // --map says it.
    if (remembered || setting.value != defaults[i].value) words.push_back(setting.key + "=" + setting.value);
  }
  return words;
}

void apply_view_setting(std::string_view setting, State& state, Opening& opening) {
  const std::size_t equals = setting.find('=');
  std::vector<std::string> keys;
  for (const Setting& known : settings_in(state, opening)) {
    if (equals != std::string_view::npos && known.key == setting.substr(0, equals))
      return known.read(setting.substr(equals + 1));
    if (known.key[1] != '.' || known.key[0] == 'a') keys.push_back(known.key);
  }
  fail(ErrorKind::usage, "--set takes KEY=VALUE, not '{}'; the keys are {}, and the same for b, c and d",
       setting, join(keys, ", "));
}

}  // namespace wavetex::app

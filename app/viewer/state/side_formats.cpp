#include "app/viewer/state/side_formats.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <utility>

namespace wavetex::app {

namespace {

bool is_planned(const SideSettings& side, int image) {
  return side.packing && side.plan && image < std::ssize(side.plan->curves);
}

}  // namespace

MapFormats formats_of(const SideSettings& side, const Subject& subject) {
  const bool as_stored = side.as_stored && has_stored(subject);
  MapFormats formats(subject.images.size());
  for (int i = 0; i < std::ssize(formats); ++i) {
    if (const auto own = side.maps.find(i); own != side.maps.end() && has_maps(subject)) {
      formats[i] = own->second;
    } else if (is_planned(side, i)) {
      formats[i] = side.plan->format_of(i);
    } else if (!as_stored || !subject.images[i]->stored) {
      formats[i] = MapFormat{as_stored ? Spec() : side.spec};
    }
  }
  return formats;
}

bool is_uniform(const MapFormats& formats) {
  return std::ranges::count(formats, formats[0]) == std::ssize(formats);
}

bool has_stored(const Subject& subject) {
  return std::ranges::any_of(subject.images, [](const auto& image) { return image->stored != nullptr; });
}

int chosen_image(const State& state, const Subject& subject) {
  return shown_image(state.camera, subject.images.size());
}

const Spec& edited_spec(const State& state, int side) {
  const SideSettings& settings = state.sides[side];
  const int image = state.camera.image;
  if (!state.edits_one_map) return settings.spec;
  if (const auto own = settings.maps.find(image); own != settings.maps.end()) return own->second.spec;
  return is_planned(settings, image) ? settings.plan->allocation.choices[image].spec : settings.spec;
}

bool edits_packing(const State& state, int side) { return state.sides[side].packing && !state.edits_one_map; }

void pack_side(State& state, int side, const PackSetting& packing) {
  state.sides[side].packing = packing;
  state.sides[side].as_stored = false;
}

const Texture* edited_file(const State& state, int side, const Subject* subject) {
  if (!subject || !state.sides[side].as_stored ||
      (state.edits_one_map && state.sides[side].maps.contains(state.camera.image)))
    return nullptr;
  const Texture* stored = subject->images[chosen_image(state, *subject)]->stored.get();
  for (std::size_t i = 0; !stored && !state.edits_one_map && i < subject->images.size(); ++i)
    stored = subject->images[i]->stored.get();
  return stored;
}

void choose_format(State& state, int side, const Spec& spec) {
  if (state.edits_one_map) return set_map_format(state.sides[side], state.camera.image, MapFormat{spec});
  state.sides[side] = {spec};
}

void tune_format(State& state, int side, const Spec& spec) {
  SideSettings& settings = state.sides[side];
  if (state.edits_one_map) return set_map_format(settings, state.camera.image, MapFormat{spec});
  settings.spec = spec;
  settings.as_stored = false;
}

void set_map_format(SideSettings& side, int image, const std::optional<MapFormat>& format) {
  if (format) {
    side.maps[image] = *format;
  } else {
    side.maps.erase(image);
  }
}

void follow_maps(State& state, const Subject& old, const Subject& now) {
  const auto position_now = [&](int image) -> std::optional<int> {
    for (int i = 0; image < std::ssize(old.images) && i < std::ssize(now.images); ++i) {
      if (now.images[i]->name == old.images[image]->name) return i;
    }
    return std::nullopt;
  };
  // A cube map's faces all have one name.
  if (has_maps(old) || has_maps(now)) state.camera.image = position_now(state.camera.image).value_or(0);
  for (SideSettings& side : state.sides) {
    side.plan = nullptr;
    for (auto& [image, format] : std::exchange(side.maps, {})) {
      if (const std::optional<int> position = position_now(image)) side.maps[*position] = std::move(format);
    }
  }
}

}  // namespace wavetex::app

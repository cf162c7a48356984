#include "app/viewer/jobs/map_store.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <numeric>
#include <span>
#include <utility>

#include "app/study/full_size.hpp"
#include "app/study/packing/packer.hpp"
#include "app/study/plot.hpp"
#include "assets/hdr_source.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/stopwatch.hpp"

namespace wavetex::app {
namespace {

/// A small map's loops are too short to keep the cores busy, so such maps are encoded side by side. A large
/// one's are not, and it would only multiply the encoder's memory.
constexpr std::size_t most_texels_at_once = 2048 * 2048;

/// Whether they are shares of two maps with the same texels, which are stored once.
bool are_twins(const std::optional<MapFormat>& a, const std::optional<MapFormat>& b) {
  return a && b && a->allotment && b->allotment && a->allotment->curve->content != 0 &&
         a->allotment->curve->content == b->allotment->curve->content;
}

/// The first image that is stored as this one is: most often itself.
std::size_t first_twin(const MapFormats& formats, std::size_t image) {
  std::size_t first = 0;
  while (first < image && !are_twins(formats[first], formats[image])) ++first;
  return first;
}

/// Notes one map's progress, and reports that of all.
void report_mean(const Worker::Link& link, std::span<std::atomic<double>> done, std::size_t map,
                 double part) {
  done[map] = part;
  link.report(std::accumulate(done.begin(), done.end(), 0.0) / static_cast<double>(done.size()));
}

std::shared_ptr<const Texture> encoded(const SourceImage& source, const MapFormat& format,
                                       const EncodeOptions& options) {
  if (const std::optional<Allotment>& share = format.allotment)
    return encode_for(share->target, source, *share->curve, share->choice, options).texture;
  return std::make_shared<const Texture>(encode_to_show(source, format.spec, options));
}

}  // namespace

int missing_mips(const SourceImage& source, const Texture& texture) {
  return full_level_count(source.image.size()) - full_level_count(texture.size);
}

MapStore::Entry* MapStore::find(const Subject& subject, const MapFormats& formats, std::size_t image) {
  const auto found = std::ranges::find_if(entries_, [&](const Entry& entry) {
    return entry.source == subject.images[image] && entry.format == formats[image];
  });
  return found == entries_.end() ? nullptr : &*found;
}

void MapStore::pack_together(const Subject& subject, const MapFormats& formats, const Worker::Link& link) {
  const Allotment& share = *formats[0]->allotment;
  std::vector<std::shared_ptr<const Texture>> textures(formats.size());
  std::vector<std::atomic<double>> done(formats.size());
  const PackIo io{
      [&](int map, bool) { return subject.images[map]; },
      [&](int map, std::shared_ptr<const Texture> texture) { textures[map] = std::move(texture); },
      [&](int map, double part) { report_mean(link, done, map, part); }};
  const Packing packing = pack_maps(static_cast<int>(formats.size()), subject.materials, io, share.target,
                                    {.family = share.together.value_or(Family::all), .stop = link.stop()});
  for (const PackedMap& map : packing.maps) {
    if (!map.error.empty()) fail(ErrorKind::unsupported, "{}", map.error);
    if (!map.trial)
      fail(ErrorKind::unsupported, "{}: the maps do not fit in {}", subject.name, target_text(share.target));
    for (const std::string& warning : map.warnings)
      link.deliver([warning](State& state) { state.notices.warn(warning); });
  }
  for (std::size_t i = 0; i < formats.size(); ++i) {
    const PackedMap& map = packing.maps[i];
    Entry entry{subject.images[i], formats[i], textures[map.stored_as], map.trial->encode_seconds,
                map.trial->gpu_bytes};
    // It takes the place of one from another pack, whose other maps were not these.
    if (Entry* old = find(subject, formats, i)) {
      *old = std::move(entry);
    } else {
      entries_.push_back(std::move(entry));
    }
  }
}

void MapStore::encode_missing(const Subject& subject, const MapFormats& formats, bool warn,
                              const Worker::Link& link) {
  std::vector<std::size_t> missing;
  for (std::size_t i = 0; i < formats.size(); ++i) {
    const auto is_same = [&](std::size_t other) {
      return subject.images[other] == subject.images[i] && formats[other] == formats[i];
    };
    if (formats[i] && first_twin(formats, i) == i && !find(subject, formats, i) &&
        std::ranges::none_of(missing, is_same))
      missing.push_back(i);
  }
  std::vector<std::atomic<double>> done(missing.size());
  std::mutex entries_mutex;
  const auto encode_one = [&](std::size_t n) {
    const std::shared_ptr<const SourceImage>& source = subject.images[missing[n]];
    const MapFormat& format = *formats[missing[n]];
    EncodeOptions options = link.encode_options(*source);
    options.mips = true;
    options.on_progress = [&](double part) { report_mean(link, done, n, part); };
    if (!warn) options.on_warning = nullptr;
    // A helper's BC1 is only timed, so it may be of what 8 bits can show.
    if (!warn && format.spec == baseline_spec()) options.hdr_levels = {};
    const Stopwatch watch;
    const auto texture = about(source->name, [&] { return encoded(*source, format, options); });
    Entry entry{source, format, texture, watch.seconds(), gpu_bytes(*texture)};
    const std::scoped_lock lock(entries_mutex);
    entries_.push_back(std::move(entry));
  };
  for (std::size_t first = 0; first < missing.size();) {
    std::size_t end = first + 1;
    std::size_t texels = subject.images[missing[first]]->image.size().area();
    while (end < missing.size() &&
           (texels += subject.images[missing[end]]->image.size().area()) <= most_texels_at_once)
      ++end;
    parallel_for(static_cast<int>(end - first), [&](int i) { encode_one(first + i); });
    first = end;
  }
}

std::shared_ptr<const Encoding> MapStore::encode(const std::shared_ptr<const Subject>& subject,
                                                 const MapFormats& formats, const Encoding* shown, bool warn,
                                                 const Worker::Link& link) {
  std::erase_if(entries_, [&](const Entry& entry) {
    const std::size_t image = std::ranges::find(subject->images, entry.source) - subject->images.begin();
    return image == formats.size() || (entry.format != formats[image] &&
                                       !(shown && std::ranges::count(shown->textures, entry.texture) > 0));
  });
  auto encoding = std::make_shared<Encoding>(Encoding{subject, formats});
  for (std::size_t i = 0; i < formats.size(); ++i) {
    if (!find(*subject, formats, i) && formats[i] && formats[i]->allotment && formats[i]->allotment->together)
      pack_together(*subject, formats, link);
  }
  encode_missing(*subject, formats, warn, link);
  for (std::size_t i = 0; i < formats.size(); ++i) {
    if (!find(*subject, formats, i)) {
      const std::shared_ptr<const Texture> texture =
          formats[i] ? encoding->textures[first_twin(formats, i)] : subject->images[i]->stored;
      entries_.push_back({subject->images[i], formats[i], texture, std::nullopt, gpu_bytes(*texture)});
    }
    const Entry& entry = *find(*subject, formats, i);
    encoding->textures.push_back(entry.texture);
    if (std::ranges::count(encoding->textures, entry.texture) == 1) encoding->gpu_bytes += entry.gpu_bytes;
  }
  return encoding;
}

void MapStore::measure(Entry& entry, const Worker::Link& link) {
  const Texture& texture = *entry.texture;
  const SourceImage& source = *entry.source;
  const Format& format = format_of(texture.spec);
  link.throw_if_cancelled();
  const Image decoded = decode_as_level(texture, source.image.size());
  link.throw_if_cancelled();
  entry.trial =
      measure_trial(source.image, texture, decoded, entry.seconds, source.described({.stop = link.stop()}));
  if (!entry.format) entry.trial.file_bytes = source.file_bytes;
  link.throw_if_cancelled();
  Inspection inspection = format.inspect ? format.inspect(texture) : Inspection{};
  const Visibility visibility = visibility_in(source.image, texture, decoded, source.described().description);
  constexpr Extent cell{8, 8};
  inspection.pictures.push_back(
      heat_map("Error", error_map(source.image, decoded, cell, measured_channels(texture), visibility), cell,
               12, "levels RMS"));
  entry.worst_region = worst_region(source.image, decoded, measured_channels(texture), visibility);
  entry.inspection = std::make_shared<const Inspection>(std::move(inspection));
}

std::shared_ptr<Findings> MapStore::measure(const Encoding& encoding, const Worker::Link& link) {
  auto findings = std::make_shared<Findings>(Findings{.formats = encoding.asked});
  for (std::size_t i = 0; i < encoding.asked.size(); ++i) {
    Entry& entry = *find(*encoding.subject, encoding.asked, i);
    if (!entry.inspection) measure(entry, link);
    findings->trials.push_back(entry.trial);
    findings->inspections.push_back(entry.inspection);
    findings->worst_regions.push_back(entry.worst_region);
  }
  return findings;
}

std::vector<Trial> MapStore::trials_with_flip(const Encoding& encoding, const Worker::Link& link) {
  std::vector<Trial> trials;
  for (std::size_t i = 0; i < encoding.asked.size(); ++i) {
    Entry& entry = *find(*encoding.subject, encoding.asked, i);
    if (!entry.has_flip)
      add_flip(entry.trial, entry.source->image, *entry.texture,
               entry.source->described({.stop = link.stop()}));
    entry.has_flip = true;
    trials.push_back(entry.trial);
  }
  return trials;
}

}  // namespace wavetex::app

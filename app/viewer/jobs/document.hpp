#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "app/viewer/jobs/file_watch.hpp"
#include "app/viewer/jobs/listing.hpp"
#include "app/viewer/jobs/worker.hpp"
#include "assets/hdr_source.hpp"

namespace wavetex::app {

/// Opens what the user dropped or chose. A scene that streams takes a folder or several files as its
/// pictures.
void open_files(State& state, std::vector<std::filesystem::path> files);

/// The open file or folder of maps. It is loaded in the background, and again whenever anything that it was
/// read from changes on disk; if that fails, the last good subject stays.
class Document {
 public:
  /// Takes the state's request, and watches the file. True if anything changed.
  bool update(State& state);
  /// Asks for a neighbour: among the files that were opened together, or else in the folder.
  void step(State& state, int direction) const;
  /// Asks for one of the listing's paths.
  void go_to(State& state, int index) const;

  /// Null until the first load ends.
  [[nodiscard]] const std::shared_ptr<const Subject>& subject() const { return subject_; }
  /// What `subject` came from.
  [[nodiscard]] const Opening& opened() const { return opened_; }
  /// Those of an HDR picture, up to as many as can usefully be marked.
  [[nodiscard]] const std::vector<NonFiniteTexel>& non_finite() const { return non_finite_; }
  /// Whether `opened` is a folder of maps.
  [[nodiscard]] bool is_folder() const { return is_folder_; }
  /// Its position is that of the last request, which may have failed.
  [[nodiscard]] const Listing& listing() const { return listing_; }
  [[nodiscard]] Worker& worker() { return worker_; }

 private:
  void load(Opening asked, bool is_reload);
  void adopt(State& state, std::shared_ptr<const Subject> subject, const Opening& opening, bool is_reload);

  std::shared_ptr<const Subject> subject_;
  Opening opened_;
  /// The last request, which may have failed. Stepping goes on from here, past a damaged file.
  Opening asked_;
  bool is_folder_ = false;
  std::vector<NonFiniteTexel> non_finite_;
  Listing listing_;
  FileWatch watch_;
  Stopwatch since_watched_;
  Worker worker_;
};

}  // namespace wavetex::app

#include "model/formats/model_file.hpp"

#include <algorithm>
#include <mutex>
#include <set>

#include "model/formats/native/model_reader.hpp"
#include "model/formats/tree/ordered_lists.hpp"
#include "model/support/encoding.hpp"
#include "model/support/files.hpp"
#include "model/support/words.hpp"

namespace mcqn {
namespace {

void forget_lines(Value& value) {
  value.line = 0;
  for (Value& item : value.items) forget_lines(item);
}

Model only_model_of(ModelFile file, const ReadOptions& options) {
  if (options.warn) file.send_warnings_to(options.warn);
  return file.build(options);
}

}  // namespace

ModelFile::ModelFile(const std::string& path) : ModelFile(read_file(path), path) {}

ModelFile::ModelFile(std::string bytes, std::string source) : source_(std::move(source)) {
  std::string text = decode_text(std::move(bytes), source_, &notes_);
  if (trim(text).starts_with('<') && !trim(text).starts_with("<<")) {
    import_ = jmt::import_file(std::move(text), decode_text(source_, "the file's name"));
    notes_ = import_->notes;  // JMT writes Latin-1, so its code page is no guess
  } else {
    document_ = parse_document(text, source_);
    unfold_lists_of_model(document_);
  }
}

Model ModelFile::build(const ReadOptions& options) const {
  ReadOptions heard = options;
  if (warn_) heard.warn = warn_;
  return import_ ? with_settings(import_->base.model, heard, source_)
                 : build_model(document_, heard, source_);
}

void ModelFile::send_warnings_to(std::function<void(const std::string&)> warn) {
  struct Given {
    std::mutex mutex;  // variants may be built on several threads
    std::set<std::string> warnings;
  };
  warn_ = [warn = std::move(warn), given = std::make_shared<Given>()](const std::string& warning) {
    const std::lock_guard lock(given->mutex);
    if (given->warnings.insert(warning).second) warn(warning);
  };
  std::for_each(notes_.begin(), notes_.end(), warn_);
}

Model with_settings(const Model& model, const ReadOptions& options, const std::string& source) {
  if (options.settings.empty()) return model;
  Value document = parse_document(to_yaml(model), source);
  forget_lines(document);  // they are not the lines of the source
  unfold_lists_of_model(document);
  return build_model(document, options, source);
}

Model read_model(const std::string& path, const ReadOptions& options) {
  return only_model_of(ModelFile(path), options);
}

Model parse_model(std::string_view text, const ReadOptions& options, const std::string& source) {
  return only_model_of(ModelFile(std::string(text), source), options);
}

}  // namespace mcqn

#include "app/store/ledger.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "app/store/disk.h"

#define HIDDEN ".viaduct"
#define RECORD "folder.json"

enum {
  FORMAT = 1
};

// One change to a folder, under its lock.
typedef struct {
  const Work *work;
  const Ledger *ledger;
  Arena *arena;
  int lock;
  const char *spec; // as the record names it
  json_t *owned;    // for each name, the checksums that our file may have
} Change;

static const char *path_of(const Change *change, const char *name) {
  return arena_printf(change->arena, "%s/%s", change->ledger->path, name);
}

static const char *hidden_path(Arena *arena, const Ledger *ledger, const char *name) {
  return arena_printf(arena, "%s/" HIDDEN "/%s", ledger->path, name);
}

static bool report_failure(const Change *change, const char *verb, const char *path) {
  char cause[128] = "unknown cause";
  (void)strerror_r(errno, cause, sizeof cause);
  return report_error(change->work->diagnostics, FAULT_USAGE, (Span){0},
                      "cannot %s %s: %s; mend that, or give --out another folder", verb, path,
                      cause);
}

static void release_json(void *value) {
  json_decref(value);
}

static json_t *keep_json(Arena *arena, json_t *value) {
  arena_defer(arena, release_json, value);
  return value;
}

static bool change_begin(Change *change, const Work *work, const Ledger *ledger) {
  *change = (Change){
      .work = work, .ledger = ledger, .arena = arena_new(), .lock = -1, .spec = ledger->spec};
  if (!disk_make_folder(change->arena, path_of(change, HIDDEN)))
    return report_failure(change, "write to", ledger->path);
  change->lock = disk_lock(hidden_path(change->arena, ledger, "lock"));
  return change->lock >= 0 || report_failure(change, "lock", ledger->path);
}

static bool change_end(Change *change, bool outcome) {
  if (change->lock >= 0)
    disk_unlock(change->lock);
  arena_free(change->arena);
  return outcome;
}

static const char *parent_of(Arena *arena, const char *path) {
  return arena_strndup(arena, path, (size_t)(strrchr(path, '/') - path));
}

static bool write_file(const Change *change, const char *path, const char *text, bool is_durable) {
  const char *staging = hidden_path(change->arena, change->ledger, "incoming");
  return (disk_make_folder(change->arena, parent_of(change->arena, path)) &&
          disk_replace(staging, path, (Content){text, strlen(text)}, is_durable)) ||
         report_failure(change, "write", path);
}

static bool write_json(const Change *change, const char *name, json_t *value) {
  char *text = json_dumps(value, JSON_INDENT(1));
  json_decref(value);
  const char *path = hidden_path(change->arena, change->ledger, name);
  errno = EILSEQ; // the one way in which building the value fails
  bool is_written = text ? write_file(change, path, arena_printf(change->arena, "%s\n", text), true)
                         : report_failure(change, "write", path);
  free(text);
  return is_written;
}

// NULL if it is absent, and JSON's null if it is no JSON object.
static json_t *read_json(Arena *arena, const char *path) {
  Content content;
  DiskEntry entry = disk_read(arena, path, &content);
  if (entry == DISK_ABSENT)
    return NULL;
  json_t *value = entry == DISK_FILE ? json_loadb(content.bytes, content.length, 0, NULL) : NULL;
  keep_json(arena, value);
  return json_is_object(value) ? value : json_null();
}

static bool write_record(const Change *change) {
  return write_json(
      change, RECORD,
      json_pack("{si ss sO}", "format", FORMAT, "spec", change->spec, "files", change->owned));
}

// A record names files to remove, so none of its names may lead out of the folder.
static bool is_file_table(json_t *files) {
  const char *name;
  json_t *checksums;
  json_object_foreach(files, name, checksums) {
    if (!json_is_array(checksums) || !*name || *name == '/' || *name == '.' || strstr(name, "/."))
      return false;
  }
  return json_is_object(files);
}

static bool start_record(Change *change) {
  if (disk_list(change->arena, change->ledger->path).count)
    report_warning(change->work->diagnostics, (Span){0},
                   "%s holds files that Viaduct did not write; none of them will be replaced",
                   change->ledger->path);
  change->owned = keep_json(change->arena, json_object());
  return write_record(change);
}

static bool load_record(Change *change) {
  const Ledger *ledger = change->ledger;
  Diagnostics *diagnostics = change->work->diagnostics;
  const char *path = hidden_path(change->arena, ledger, RECORD);
  json_t *record = read_json(change->arena, path);
  if (!record)
    return start_record(change);
  json_int_t format = json_integer_value(json_object_get(record, "format"));
  const char *spec = json_string_value(json_object_get(record, "spec"));
  change->owned = json_object_get(record, "files");
  if (format > FORMAT)
    return report_error(diagnostics, FAULT_USAGE, (Span){0},
                        "%s was written by a later Viaduct, in format %" JSON_INTEGER_FORMAT
                        "; upgrade, or give --out another folder",
                        ledger->path, format);
  if (format < 1 || !spec || !is_file_table(change->owned))
    return report_error(diagnostics, FAULT_USAGE, (Span){0},
                        "%s is damaged, so Viaduct cannot tell its own files from yours; remove "
                        "%s, or give --out another folder",
                        path, ledger->path);
  change->spec = spec;
  // The open proof that a run leaves is a module of its own, and goes on in the same folder.
  return strcmp(spec, ledger->spec) == 0 ||
         strcmp(arena_printf(change->arena, "%s_Open", spec), ledger->spec) == 0 ||
         report_error(diagnostics, FAULT_USAGE, (Span){0},
                      "%s holds the evidence of another spec, %s; give --out a folder for %s alone",
                      ledger->path, spec, ledger->spec);
}

bool ledger_open(const Work *work, const Ledger *ledger) {
  Change change;
  return change_end(&change, change_begin(&change, work, ledger) && load_record(&change));
}

bool ledger_exists(Arena *arena, const Ledger *ledger) {
  return access(hidden_path(arena, ledger, RECORD), F_OK) == 0;
}

// What is found under a name, compared with the record and with the text wanted there.
typedef enum {
  FOUND_NOTHING,
  FOUND_WANTED,
  FOUND_OURS,
  FOUND_FOREIGN,
} Finding;

static bool is_recorded(const Change *change, const char *name, const char *checksum) {
  const json_t *checksums = json_object_get(change->owned, name);
  for (size_t i = 0; i < json_array_size(checksums); i++) {
    const char *recorded = json_string_value(json_array_get(checksums, i));
    if (recorded && strcmp(recorded, checksum) == 0)
      return true;
  }
  return false;
}

static Finding look_at(const Change *change, const char *name, const char *wanted) {
  Arena *scratch = arena_new();
  Content content;
  DiskEntry entry = disk_read(scratch, path_of(change, name), &content);
  Finding finding = entry == DISK_ABSENT ? FOUND_NOTHING : FOUND_FOREIGN;
  if (entry == DISK_FILE && wanted && content.length == strlen(wanted) &&
      strcmp(content.bytes, wanted) == 0)
    finding = FOUND_WANTED;
  else if (entry == DISK_FILE && is_recorded(change, name, disk_checksum(scratch, content)))
    finding = FOUND_OURS;
  arena_free(scratch);
  return finding;
}

static bool is_spared(const Change *change, const char *path) {
  for (size_t i = 0; i < change->ledger->spared.count; i++)
    if (disk_is_same_file(change->ledger->spared.items[i], path))
      return true;
  return false;
}

static void warn_of_foreign(const Change *change, const char *name) {
  if (is_spared(change, path_of(change, name)) && strstr(name, "_Open."))
    return;
  report_warning(change->work->diagnostics, (Span){0},
                 "%s %s, so it was left alone and does not describe this run; move it away to "
                 "have the folder complete",
                 path_of(change, name),
                 json_object_get(change->owned, name) ? "was changed after Viaduct wrote it"
                                                      : "was not written by Viaduct");
}

// Removes a file of ours unless it is still wanted as it is, and enters in `next` what stays.
static bool retire(const Change *change, const char *name, const char *wanted, json_t *next) {
  const char *path = path_of(change, name);
  Finding finding = look_at(change, name, wanted);
  if (finding == FOUND_FOREIGN)
    warn_of_foreign(change, name);
  if (finding == FOUND_OURS && !is_spared(change, path)) {
    if (unlink(path) != 0)
      return report_failure(change, "remove", path);
    if (strchr(name, '/'))
      rmdir(parent_of(change->arena, path)); // succeeds with its last file
  } else if (finding != FOUND_NOTHING) {
    json_object_set(next, name, json_object_get(change->owned, name));
  }
  return true;
}

static bool retire_all(Change *change, const OutputFileList *files, const char *kept_prefix) {
  json_t *wanted = keep_json(change->arena, json_object());
  json_t *next = keep_json(change->arena, json_object()), *checksums;
  for (size_t i = 0; i < files->count; i++)
    json_object_set_new(wanted, files->items[i].name, json_integer((json_int_t)i));
  const char *name;
  json_object_foreach(change->owned, name, checksums) {
    const json_t *index = json_object_get(wanted, name);
    const char *text = index ? files->items[json_integer_value(index)].text : NULL;
    if (!text && kept_prefix && strncmp(name, kept_prefix, strlen(kept_prefix)) == 0)
      json_object_set(next, name, checksums);
    else if (!retire(change, name, text, next))
      return false;
  }
  change->owned = next;
  return true;
}

// Enters the file in the record, and says whether it is to be written.
static bool claim(const Change *change, OutputFile file) {
  Finding finding = look_at(change, file.name, file.text);
  if (finding == FOUND_FOREIGN)
    warn_of_foreign(change, file.name);
  if (finding == FOUND_FOREIGN ||
      (finding == FOUND_WANTED && !json_object_get(change->owned, file.name)))
    return false;
  const char *checksum = disk_checksum(change->arena, (Content){file.text, strlen(file.text)});
  json_t *checksums = json_pack("[s]", checksum);
  if (finding == FOUND_OURS) // an input of this run: it is ours before and after it is replaced
    json_array_extend(checksums, json_object_get(change->owned, file.name));
  json_object_set_new(change->owned, file.name, checksums);
  return finding != FOUND_WANTED;
}

// Old files go before new ones come, and the record names a file before it exists. So wherever a
// run is cut off, the folder holds files of one result, all known to be ours.
static bool publish(Change *change, const OutputFileList *files, const char *kept_prefix) {
  if (!load_record(change) || !retire_all(change, files, kept_prefix))
    return false;
  OutputFileList due = {0};
  for (size_t i = 0; i < files->count; i++)
    if (claim(change, files->items[i]))
      vec_push(change->arena, &due, files->items[i]);
  bool is_written = write_record(change);
  for (size_t i = 0; is_written && i < due.count; i++)
    is_written = write_file(change, path_of(change, due.items[i].name), due.items[i].text, false);
  return is_written;
}

bool ledger_publish(const Work *work, const Ledger *ledger, const OutputFileList *files,
                    const char *kept_prefix) {
  Change change;
  bool is_done = change_begin(&change, work, ledger) && publish(&change, files, kept_prefix);
  return change_end(&change, is_done);
}

bool ledger_withdraw(const Work *work, const Ledger *ledger, const char *name) {
  Change change;
  bool is_done = change_begin(&change, work, ledger) && load_record(&change) &&
                 (!json_object_get(change.owned, name) ||
                  retire(&change, name, NULL, keep_json(change.arena, json_object())));
  return change_end(&change, is_done);
}

bool ledger_write_note(const Work *work, const Ledger *ledger, const char *name, json_t *note) {
  Change change;
  bool is_done =
      change_begin(&change, work, ledger) && write_json(&change, name, json_incref(note));
  json_decref(note);
  return change_end(&change, is_done);
}

const json_t *ledger_read_note(const Work *work, const Ledger *ledger, const char *name,
                               const char *key, json_type type) {
  const char *path = hidden_path(work->arena, ledger, name);
  const json_t *note = read_json(work->arena, path), *value = json_object_get(note, key);
  if (value && json_typeof(value) == type)
    return value;
  if (note)
    report_warning(work->diagnostics, (Span){0}, "%s is damaged; its part of the work is redone",
                   path);
  return NULL;
}

StringList ledger_list_notes(Arena *arena, const Ledger *ledger, const char *subfolder) {
  StringList names = disk_list(arena, hidden_path(arena, ledger, subfolder));
  for (size_t i = 0; i < names.count; i++)
    names.items[i] = arena_printf(arena, "%s/%s", subfolder, names.items[i]);
  return names;
}

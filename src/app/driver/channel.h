// Messages between a job's process and the process that does its work: a tag and a text each.
#pragma once

#include "base/vec.h"

typedef enum {
  MESSAGE_CANCEL, // the only one that goes to the worker
  MESSAGE_PROGRESS,
  MESSAGE_TEXT,
  MESSAGE_JSON,
  MESSAGE_DIAGNOSTICS,
  MESSAGE_VERDICT, // `verdict exit-code`; the last
} MessageTag;

typedef struct {
  MessageTag tag;
  char *text; // on the heap
} Message;

typedef enum {
  CHANNEL_QUIET,
  CHANNEL_MESSAGE,
  CHANNEL_CLOSED,
} ChannelEvent;

// One end of a socket pair. One thread may send while another receives.
typedef struct {
  int socket;
  VEC(char) received; // on the heap
} Channel;

bool channel_open(Channel *one, Channel *other);
void channel_close(Channel *channel);
void channel_send(const Channel *channel, MessageTag tag, const char *text);
// Waits no longer than this, even if half a message has come.
ChannelEvent channel_receive(Channel *channel, int milliseconds, Message *message);

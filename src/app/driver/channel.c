// On the wire, a message is its tag as a letter, its text, and a zero byte.
#include "app/driver/channel.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
  CHUNK_BYTES = 1 << 18
};

bool channel_open(Channel *one, Channel *other) {
  int sockets[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0)
    return false;
  *one = (Channel){.socket = sockets[0]};
  *other = (Channel){.socket = sockets[1]};
  return true;
}

void channel_close(Channel *channel) {
  close(channel->socket);
  vec_free(&channel->received);
}

static void send_all(int socket, const char *bytes, size_t length) {
  while (length) {
    ssize_t sent = send(socket, bytes, length, MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR)
      return;
    bytes += sent > 0 ? sent : 0;
    length -= sent > 0 ? (size_t)sent : 0;
  }
}

void channel_send(const Channel *channel, MessageTag tag, const char *text) {
  send_all(channel->socket, &(char){(char)('a' + tag)}, 1);
  send_all(channel->socket, text, strlen(text) + 1);
}

static bool take_message(Channel *channel, Message *message) {
  char *bytes = channel->received.items;
  const char *end = channel->received.count ? memchr(bytes, 0, channel->received.count) : NULL;
  if (!end)
    return false;
  size_t length = (size_t)(end - bytes);
  *message = (Message){(MessageTag)(bytes[0] - 'a'), heap_zeroed(length + 1)};
  memcpy(message->text, bytes + 1, length);
  channel->received.count -= length + 1;
  memmove(bytes, end + 1, channel->received.count);
  return true;
}

ChannelEvent channel_receive(Channel *channel, int milliseconds, Message *message) {
  if (take_message(channel, message))
    return CHANNEL_MESSAGE;
  struct pollfd wanted = {channel->socket, POLLIN, 0};
  while (poll(&wanted, 1, milliseconds) > 0) {
    size_t count = channel->received.count;
    if (channel->received.capacity < count + CHUNK_BYTES) {
      channel->received.capacity = 2 * count + CHUNK_BYTES;
      channel->received.items = heap_resize(channel->received.items, channel->received.capacity);
    }
    ssize_t length = recv(channel->socket, channel->received.items + count, CHUNK_BYTES, 0);
    if (length <= 0)
      return length < 0 && errno == EINTR ? CHANNEL_QUIET : CHANNEL_CLOSED;
    channel->received.count += (size_t)length;
    if (take_message(channel, message))
      return CHANNEL_MESSAGE;
    milliseconds = 0;
  }
  return CHANNEL_QUIET;
}

// The proof graph as a picture. Only the edge that first leads to each lemma is always drawn, so
// the picture is a tree. The others show for the lemma under the pointer, or for the action chosen.
#include "app/emit/html/html.h"
#include "app/emit/html/proof_graph.h"
#include "kernel/model/print.h"

enum {
  LEAST_WIDTH = 1040,
  BOX_WIDTH = 44,
  BOX_HEIGHT = 26,
  LEAST_PITCH = 52,
  MOST_PITCH = 84,
  LAYER = 74,
  CAPTION = 44, // the height of the room below, for the lemma under the pointer
  CHARACTER = 8,
};

typedef struct {
  Text *out;
  const ProofGraph *graph;
  size_t number;     // of the contract
  IndexList actions; // those under which some lemma needs another
  int width, height;
  int *x; // of each lemma's middle
} Picture;

static int top_of(const Picture *picture, size_t lemma) {
  return (int)(picture->graph->nodes[lemma].layer + 1) * LAYER;
}

static size_t layer_end(const ProofGraph *graph, size_t start) {
  size_t end = start, layer = graph->nodes[graph->order.items[start]].layer;
  while (end < graph->order.count && graph->nodes[graph->order.items[end]].layer == layer)
    end++;
  return end;
}

// Each as near below its parent as its neighbours and the margins allow.
static void place_layer(const Picture *picture, const size_t *lemmas, int count) {
  const ProofNode *nodes = picture->graph->nodes;
  int pitch = picture->width / count < MOST_PITCH ? picture->width / count : MOST_PITCH;
  for (int first = 0, end = 0, least = pitch / 2; first < count; first = end) {
    size_t parent = nodes[lemmas[first]].parent;
    while (end < count && nodes[lemmas[end]].parent == parent)
      end++;
    int middle = parent == NO_LEMMA ? picture->width / 2 : picture->x[parent];
    for (int i = first; i < end; i++) {
      int wanted = middle + (2 * i - first - end + 1) * pitch / 2;
      int most = picture->width - (count - i) * pitch + pitch / 2;
      picture->x[lemmas[i]] = wanted < least ? least : wanted > most ? most : wanted;
      least = picture->x[lemmas[i]] + pitch;
    }
  }
}

static void place(Picture *picture) {
  const ProofGraph *graph = picture->graph;
  picture->width = LEAST_WIDTH;
  picture->height = (int)graph->layer_count * LAYER + BOX_HEIGHT + CAPTION;
  for (size_t start = 0; start < graph->order.count; start = layer_end(graph, start)) {
    int needed = (int)(layer_end(graph, start) - start) * LEAST_PITCH;
    picture->width = needed > picture->width ? needed : picture->width;
  }
  for (size_t start = 0; start < graph->order.count; start = layer_end(graph, start))
    place_layer(picture, graph->order.items + start, (int)(layer_end(graph, start) - start));
}

static bool has_edges(const ProofGraph *graph, size_t action) {
  for (size_t lemma = 0; lemma < graph->lemmas->count; lemma++)
    for (size_t i = 0; i < graph->nodes[lemma].needs.count; i++)
      if (proof_graph_uses(graph, lemma, graph->nodes[lemma].needs.items[i], action))
        return true;
  return false;
}

static void add_filter(const Picture *picture) {
  for (size_t i = 0; picture->actions.count && i <= picture->actions.count; i++) {
    const char *id = arena_printf(picture->out->arena, "c%zua%zu", picture->number, i);
    html_add(picture->out, "<input type=radio name=c%zu id=%s%s><label for=%s>%s</label>\n",
             picture->number, id, i ? "" : " checked", id,
             i ? picture->graph->system->actions.items[picture->actions.items[i - 1]].name
               : "outline");
    if (i)
      html_add(picture->out,
               "<style>#%s:checked~div .edge{opacity:0}#%s:checked~div .edge.a%zu{opacity:.8}"
               "</style>\n",
               id, id, i);
  }
}

// Downwards it leaves the bottom for the top; within a layer it dips; upwards it leaves the top.
static void add_curve(Text *out, const char *classes, int x, int top, int to_x, int to_top) {
  int start = to_top < top ? top : top + BOX_HEIGHT;
  int end = to_top > top ? to_top : to_top + BOX_HEIGHT;
  int bend = (LAYER - BOX_HEIGHT) * 2 / 3, aside = to_top > top ? 0 : BOX_WIDTH / 4;
  html_add(out,
           "<path class=\"edge%s\" d=\"M%d %dC%d %d %d %d %d %d\" marker-end=\"url(#tip)\"/>\n",
           classes, x + aside, start, x + aside, start + (to_top < top ? -bend : bend),
           to_x + aside, end + (to_top > top ? -bend : bend), to_x + aside, end);
}

static void add_box(const Picture *picture, const char *style, size_t lemma, int margin) {
  html_add(picture->out, "<rect class=%s x=%d y=%d width=%d height=%d rx=6 />", style,
           picture->x[lemma] - BOX_WIDTH / 2 - margin, top_of(picture, lemma) - margin,
           BOX_WIDTH + 2 * margin, BOX_HEIGHT + 2 * margin);
}

static void add_edge(const Picture *picture, size_t lemma, size_t support) {
  Text classes = {.arena = picture->out->arena};
  text_add(&classes, picture->graph->nodes[support].parent == lemma ? " tree" : "");
  for (size_t i = 0; i < picture->actions.count; i++)
    if (proof_graph_uses(picture->graph, lemma, support, picture->actions.items[i]))
      text_printf(&classes, " a%zu", i + 1);
  add_box(picture, "support", support, 3);
  add_curve(picture->out, text_string(&classes), picture->x[lemma], top_of(picture, lemma),
            picture->x[support], top_of(picture, support));
}

static void add_open_mark(const Picture *picture, int x, int top) {
  const OpenStep *open = picture->graph->open;
  const char *anchor = x < MOST_PITCH                    ? "start"
                       : x > picture->width - MOST_PITCH ? "end"
                                                         : "middle";
  html_add(picture->out, "<text class=stuck x=%d y=%d text-anchor=%s>open%s%s</text>", x,
           top + BOX_HEIGHT + 16, anchor, open->action ? " under " : "",
           open->action ? open->action->name : "");
}

static void add_node(const Picture *picture, size_t lemma) {
  Text *out = picture->out;
  const ProofNode *node = &picture->graph->nodes[lemma];
  const char *text = expr_text(out->arena, picture->graph->lemmas->items[lemma].expr, NULL);
  int x = picture->x[lemma], top = top_of(picture, lemma);
  html_add(out, "<g class=\"node %s\">",
           node->is_open     ? "stuck"
           : node->is_proved ? "done"
                             : "due");
  for (size_t i = 0; i < node->needs.count; i++)
    add_edge(picture, lemma, node->needs.items[i]);
  html_add(out, "<a href=#c%zul%zu><title>%s</title>", picture->number, lemma + 1, text);
  add_box(picture, "lemma", lemma, 0);
  html_add(out, "<text class=name x=%d y=%d text-anchor=middle>L%zu</text></a>", x, top + 17,
           lemma + 1);
  if (node->is_open)
    add_open_mark(picture, x, top);
  html_add(out, "<text class=caption x=0 y=%d>L%zu: %s</text></g>\n", picture->height - 6,
           lemma + 1, html_shorten(out->arena, text, (size_t)picture->width / CHARACTER));
}

static void add_goal(const Picture *picture, const char *goal) {
  const ProofGraph *graph = picture->graph;
  bool is_open = graph->open != NULL;
  for (size_t i = 0; i < graph->lemmas->count; i++) {
    is_open &= !graph->nodes[i].is_open;
    if (graph->nodes[i].parent == NO_LEMMA)
      add_curve(picture->out, graph->nodes[i].is_guarantee ? " tree" : " tree loose",
                picture->width / 2, 1, picture->x[i], top_of(picture, i));
  }
  goal = html_shorten(picture->out->arena, goal, LEAST_WIDTH / CHARACTER / 2);
  int width = (int)(strlen(goal) + 4) * CHARACTER;
  html_add(picture->out,
           "<g class=%s><rect class=lemma x=%d y=1 width=%d height=%d rx=13 />"
           "<text class=name x=%d y=18 text-anchor=middle>%s</text></g>\n",
           is_open ? "stuck" : "goal", (picture->width - width) / 2, width, BOX_HEIGHT,
           picture->width / 2, goal);
  if (is_open)
    add_open_mark(picture, picture->width / 2, 1);
}

void proof_graph_draw(Text *out, const ProofGraph *graph, const char *goal, size_t number) {
  Picture picture = {out, graph, number, .x = NEW_ARRAY(out->arena, int, graph->lemmas->count)};
  for (size_t action = 0; action < graph->system->actions.count; action++)
    if (has_edges(graph, action))
      vec_push(out->arena, &picture.actions, action);
  place(&picture);
  html_add(out, "<div class=graph>\n");
  add_filter(&picture);
  html_add(out,
           "<div class=scroll><svg viewBox=\"0 0 %d %d\" style=\"min-width:%dpx\" role=img "
           "aria-label=\"Proof graph\">\n",
           picture.width, picture.height, picture.width * 2 / 3);
  add_goal(&picture, goal);
  for (size_t i = 0; i < graph->order.count; i++)
    add_node(&picture, graph->order.items[i]);
  html_add(out, "</svg></div></div>\n");
}

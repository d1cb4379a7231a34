// The modules for input and output. They load, but nothing in them reaches outside the program.
#include "kernel/model/standard.h"

// clang-format off
static const char *const JSON_TEXT[] = {
  "LOCAL INSTANCE _Primitives",
  "ToJson(value) == NoValue(\"ToJson\")",
  "ToJsonArray(value) == NoValue(\"ToJsonArray\")",
  "ToJsonObject(value) == NoValue(\"ToJsonObject\")",
  "JsonSerialize(file, value) == NoValue(\"JsonSerialize, which would write a file\")",
  "ndJsonSerialize(file, value) == NoValue(\"ndJsonSerialize, which would write a file\")",
  "JsonDeserialize(file) == NoValue(\"JsonDeserialize, which would read a file\")",
  "ndJsonDeserialize(file) == NoValue(\"ndJsonDeserialize, which would read a file\")",
  NULL};

static const char *const IO_UTILS_TEXT[] = {
  "LOCAL INSTANCE Integers",
  "LOCAL INSTANCE Sequences",
  "LOCAL INSTANCE TLC",
  "LOCAL INSTANCE _Primitives",
  "IOSerialize(value, file, zips) == NoValue(\"IOSerialize, which would write a file\")",
  "Serialize(value, file, options) == NoValue(\"Serialize, which would write a file\")",
  "IODeserialize(file, zips) == NoValue(\"IODeserialize, which would read a file\")",
  "Deserialize(file, options) == NoValue(\"Deserialize, which would read a file\")",
  "IOExec(command) == NoValue(\"IOExec, which would run a command\")",
  "IOEnvExec(env, command) == NoValue(\"IOEnvExec, which would run a command\")",
  "IOExecTemplate(command, values) == NoValue(\"IOExecTemplate, which would run a command\")",
  "IOEnvExecTemplate(env, command, values) ==",
  "  NoValue(\"IOEnvExecTemplate, which would run a command\")",
  "IOEnv == <<>>",
  "atoi(text) ==",
  "  LET first == IF SubSeq(text, 1, 1) \\in {\"-\", \"+\"} THEN 2 ELSE 1",
  "      Digit(at) == CHOOSE digit \\in 0..9 : ToString(digit) = SubSeq(text, at, at)",
  "      size == FoldInOrder(LAMBDA sum, at : 10 * sum + Digit(first + at), Digit(first),",
  "                          Counting(Len(text) - first))",
  "  IN IF SubSeq(text, 1, 1) = \"-\" THEN -size ELSE size",
  "zeroPadN(number, width) ==",
  "  FoldInOrder(LAMBDA text, at : \"0\" \\o text, ToString(number),",
  "              Counting(width - Len(ToString(number))))",
  NULL};

static const char *const CSV_TEXT[] = {
  "LOCAL INSTANCE _Primitives",
  "CSVWrite(format, values, file) == NoValue(\"CSVWrite, which would write a file\")",
  "CSVWriteRecord(record, mark, heads, file) ==",
  "  NoValue(\"CSVWriteRecord, which would write a file\")",
  "CSVRead(columns, mark, file) == NoValue(\"CSVRead, which would read a file\")",
  "CSVRecords(file) == NoValue(\"CSVRecords, which would read a file\")",
  NULL};

static const char *const SVG_TEXT[] = {
  "LOCAL INSTANCE Integers",
  "LOCAL INSTANCE Sequences",
  "LOCAL INSTANCE TLC",
  "LOCAL INSTANCE _Primitives",
  "SVGElem(tag, style, parts, text) ==",
  "  [name |-> tag, attrs |-> style, children |-> parts, innerText |-> text]",
  "LOCAL Written(numbers) == [key \\in DOMAIN numbers |-> ToString(numbers[key])]",
  "LOCAL Shape(tag, numbers, style) == SVGElem(tag, Written(numbers) @@ style, <<>>, \"\")",
  "Line(a, b, c, d, style) == Shape(\"line\", [x1 |-> a, y1 |-> b, x2 |-> c, y2 |-> d], style)",
  "Circle(a, b, radius, style) == Shape(\"circle\", [cx |-> a, cy |-> b, r |-> radius], style)",
  "Rect(a, b, w, h, style) ==",
  "  Shape(\"rect\", [x |-> a, y |-> b, width |-> w, height |-> h], style)",
  "Text(a, b, text, style) == SVGElem(\"text\", Written([x |-> a, y |-> b]) @@ style, <<>>, text)",
  "Image(a, b, w, h, link, style) ==",
  "  Shape(\"image\", [x |-> a, y |-> b, width |-> w, height |-> h],",
  "      \"xlink:href\" :> link @@ style)",
  "Group(parts, style) == SVGElem(\"g\", style, parts, \"\")",
  "Svg(parts, style) == SVGElem(\"svg\", style, parts, \"\")",
  "SVGDoc(part, a, b, w, h, style) ==",
  "  LET box == FoldInOrder(LAMBDA text, n : text \\o \" \" \\o ToString(n), ToString(a),",
  "      <<b, w, h>>)",
  "  IN Svg(<<part>>, [viewBox |-> box, xmlns |-> \"http://www.w3.org/2000/svg\"]",
  "                   @@ \"xmlns:xlink\" :> \"http://www.w3.org/1999/xlink\" @@ style)",
  "PointOnLine(start, end, parts) ==",
  "  [axis \\in {\"x\", \"y\"} |-> start[axis] + (end[axis] - start[axis]) \\div parts]",
  "SVGElemToString(element) == NoValue(\"SVGElemToString\")",
  "NodeOfRingNetwork(a, b, radius, at, count) == NoValue(\"NodeOfRingNetwork\")",
  "NodesOfDirectedMultiGraph(nodes, edges, options) == NoValue(\"NodesOfDirectedMultiGraph\")",
  "SVGSerialize(element, prefix, frame) == NoValue(\"SVGSerialize, which would write a file\")",
  NULL};

static const char *const HTML_TEXT[] = {
  "LOCAL INSTANCE _Primitives",
  "HTMLFill(a, b) == NoValue(\"HTMLFill\")",
  "HTMLDocument(a, b, c) == NoValue(\"HTMLDocument\")",
  "HTMLClass(a, b) == NoValue(\"HTMLClass\")",
  "HTMLAttribute(a, b) == NoValue(\"HTMLAttribute\")",
  "HTMLDefaultStyle == NoValue(\"HTMLDefaultStyle\")",
  "HTMLStyleSheet(a) == NoValue(\"HTMLStyleSheet\")",
  "HTMLScriptFile(a) == NoValue(\"HTMLScriptFile\")",
  "HTMLScript(a) == NoValue(\"HTMLScript\")",
  "HTMLLink(a, b) == NoValue(\"HTMLLink\")",
  "HTMLHeader(a, b, c) == NoValue(\"HTMLHeader\")",
  "HTMLBody(a) == NoValue(\"HTMLBody\")",
  "HTMLFrame(a, b) == NoValue(\"HTMLFrame\")",
  "HTMLGridContainer(a, b, c) == NoValue(\"HTMLGridContainer\")",
  "HTMLBox(a, b, c, d) == NoValue(\"HTMLBox\")",
  "HTMLCircle(a, b, c, d) == NoValue(\"HTMLCircle\")",
  "HTMLText(a, b) == NoValue(\"HTMLText\")",
  "HTMLSVG(a, b, c, d) == NoValue(\"HTMLSVG\")",
  "HTMLSize(a, b) == NoValue(\"HTMLSize\")",
  "HTMLNewLine == NoValue(\"HTMLNewLine\")",
  "HTMLFlexCenterAttributes == NoValue(\"HTMLFlexCenterAttributes\")",
  "HTMLJSLineElems(a, b) == NoValue(\"HTMLJSLineElems\")",
  "HTMLJSLine(a, b, c, d) == NoValue(\"HTMLJSLine\")",
  "HTMLJSLineDash(a, b, c, d) == NoValue(\"HTMLJSLineDash\")",
  "HTMLJSKeyListener(a) == NoValue(\"HTMLJSKeyListener\")",
  "HTMLJSNavigationKey(a, b) == NoValue(\"HTMLJSNavigationKey\")",
  NULL};

static const char *const GRAPH_VIZ_TEXT[] = {
  "LOCAL INSTANCE _Primitives",
  "DotDiGraph(graph, NodeLabel(_), EdgeLabel(_)) == NoValue(\"DotDiGraph\")",
  NULL};

static const char *const SHI_VIZ_TEXT[] = {
  "EXTENDS Toolbox",
  "LOCAL INSTANCE _Primitives",
  "Host == NoValue(\"Host\")",
  "Clock == NoValue(\"Clock\")",
  NULL};

static const char *const STATISTICS_TEXT[] = {
  "EXTENDS Naturals",
  "LOCAL INSTANCE _Primitives",
  "ChiSquare(expected, seen, level) == NoValue(\"ChiSquare\")",
  NULL};

static const char *const DIFFERENTIAL_EQUATIONS_TEXT[] = {
  "LOCAL INSTANCE _Primitives",
  "Integrate(equation, from, to, start) == NoValue(\"Integrate\")",
  NULL};

const StandardModule OUTPUT_MODULES[] = {
  {"Json", MODULE_OPTIONAL, JSON_TEXT,
   "ToJson ToJsonArray ToJsonObject JsonSerialize JsonDeserialize ndJsonSerialize "
   "ndJsonDeserialize "},
  {"IOUtils", MODULE_OPTIONAL, IO_UTILS_TEXT,
   "IOSerialize IODeserialize Serialize Deserialize IOExec IOEnvExec IOExecTemplate "
   "IOEnvExecTemplate IOEnv atoi "},
  {"CSV", MODULE_OPTIONAL, CSV_TEXT, "CSVWrite CSVWriteRecord CSVRead CSVRecords "},
  {"SVG", MODULE_OPTIONAL, SVG_TEXT,
   "SVGElemToString NodeOfRingNetwork NodesOfDirectedMultiGraph "},
  {"HTML", MODULE_OPTIONAL, HTML_TEXT, NULL},
  {"GraphViz", MODULE_OPTIONAL, GRAPH_VIZ_TEXT, "DotDiGraph "},
  {"ShiViz", MODULE_OPTIONAL, SHI_VIZ_TEXT, NULL},
  {"Statistics", MODULE_OPTIONAL, STATISTICS_TEXT, "ChiSquare "},
  {"DifferentialEquations", MODULE_OPTIONAL, DIFFERENTIAL_EQUATIONS_TEXT, NULL},
  {NULL, MODULE_PRIVATE, NULL, NULL}};
// clang-format on

// How the report looks, in light and dark, on paper and on a narrow screen.
#include "app/emit/html/page.h"

static const char *const RULES[] = {
    ":root{color-scheme:light dark;--page:#f6f7f9;--card:#fff;--ink:#1b2430;--soft:#5a6675;"
    "--line:#d9dee5;--wash:#f0f3f7;--link:#1f5fbf;--good:#17703c;--bad:#b3261e;--open:#8a5a00;"
    "--mark:#ffe9a3;--tint:#dfeaff;--mono:ui-monospace,'DejaVu Sans "
    "Mono',Menlo,Consolas,monospace}",
    "@media(prefers-color-scheme:dark){:root{--page:#12161c;--card:#1b212a;--ink:#e4e9f0;"
    "--soft:#9ba8b8;--line:#36404d;--wash:#232b36;--link:#86b4ff;--good:#6fd396;--bad:#ff9188;"
    "--open:#f0c05a;--mark:#5c4a10;--tint:#233a61}}",
    "*{box-sizing:border-box}",
    "body{margin:0 auto;max-width:70rem;padding:2rem 1rem;background:var(--page);color:var(--ink);"
    "font:15px/1.5 system-ui,sans-serif}",
    "h1,h2,h3,p,li,dd{overflow-wrap:anywhere}",
    "h1{margin:0;font-size:2rem}h2{margin:0 0 .5rem;font-size:1.25rem}",
    "h4{margin:1.25rem 0 .4rem;color:var(--soft);font-size:.78rem;letter-spacing:.06em;"
    "text-transform:uppercase}",
    "a{color:var(--link);text-decoration:none}a:hover{text-decoration:underline}",
    "p{margin:.4rem 0}.soft,footer{color:var(--soft)}footer{font-size:.85rem}",
    "pre,code{font:13px/1.45 var(--mono);font-variant-ligatures:none}",
    "pre{margin:0;overflow-x:auto}",
    "header,section{margin-bottom:1.25rem;padding:1.25rem 1.5rem;background:var(--card);"
    "border:1px solid var(--line);border-radius:10px}",
    "header{border-top:5px solid var(--tone)}",
    ".good{--tone:var(--good)}.bad{--tone:var(--bad)}.open{--tone:var(--open)}",
    ".verdict{margin-left:.4rem;padding:.12em .7em;border-radius:1em;background:var(--tone);"
    "color:var(--card);font-size:.6em;vertical-align:.25em;white-space:nowrap}",
    "dl{display:flex;flex-wrap:wrap;gap:.5rem 2.5rem;margin:1rem 0 0}",
    "dt{color:var(--soft);font-size:.8rem}dd{margin:0;font-size:1.1rem;font-weight:600}",
    "ul.code,ol.lemmas{margin:0;padding:0;list-style:none}",
    "ul.code li,ol.lemmas li{margin:3px 0;padding:.35rem .7rem;background:var(--wash);"
    "border-radius:5px}",
    "ol.lemmas li{display:flex;gap:.7rem;align-items:baseline}ol.lemmas li>b{flex:0 0 2.2rem}",
    "ol.lemmas li>div{min-width:0}ol.lemmas li.due{box-shadow:inset 3px 0 var(--open)}"
    "ol.lemmas li.stuck{box-shadow:0 0 0 2px var(--bad)}",
    ".uses{margin:0;color:var(--soft);font-size:12px}.uses "
    "span{margin-right:1em;white-space:nowrap}",
    "ol.lemmas li:target{background:var(--mark)}",
    ".scroll{overflow-x:auto}table{border-collapse:collapse;margin-top:.5rem;font-size:13px}",
    "th,td{padding:.25rem .6rem;border:1px solid var(--line);text-align:left;vertical-align:top}",
    "thead th{background:var(--wash)}tbody tr:hover{background:var(--wash)}",
    ".trace td{color:var(--soft);font:12px/1.5 var(--mono)}.trace td.changed{color:var(--ink)}",
    ".trace td div{width:max-content;max-width:22rem;overflow-wrap:anywhere}",
    ".trace tbody th{font:600 12px/1.5 var(--mono);min-width:9rem}",
    "mark{padding:0 .15em;border-radius:3px;background:var(--mark);color:inherit;font-weight:700}",
    "del{color:var(--bad)}",
    "svg{display:block;width:100%;min-width:44rem;font:12px var(--mono)}svg text{fill:var(--ink)}",
    "svg .soft{fill:var(--soft)}svg .name{font-weight:700}svg .bridge{fill:var(--link)}",
    "svg .box{fill:var(--wash);stroke:var(--tone);stroke-width:1.5}",
    "svg .arrow,svg .edge{fill:none;stroke:var(--link);stroke-width:1.5}",
    "marker path{fill:var(--link)}",
    ".graph input{position:absolute;opacity:0}",
    ".graph label{display:inline-block;margin:0 .25rem .4rem 0;padding:.1rem .6rem;cursor:pointer;"
    "border:1px solid var(--line);border-radius:1rem;font-size:13px}",
    ".graph input:checked+label{background:var(--link);color:var(--card)}",
    ".graph input:focus-visible+label{outline:2px solid var(--ink)}",
    "svg .earlier{stroke-dasharray:5 3}",
    "svg .edge{opacity:0;stroke-width:1.2;pointer-events:none}svg .tree{opacity:.6}"
    "svg .loose{stroke-dasharray:2 4}",
    "svg .lemma{fill:var(--wash);stroke:var(--good);stroke-width:1.5}"
    "svg .goal .lemma{fill:var(--tint);stroke:var(--link)}",
    "svg .due .lemma{fill:var(--card);stroke:var(--open);stroke-dasharray:4 3}",
    "svg .stuck .lemma{fill:var(--bad);stroke:var(--bad)}svg .stuck .name{fill:var(--card)}",
    "svg text.stuck{fill:var(--bad);font-weight:700;stroke:var(--card);stroke-width:4;"
    "paint-order:stroke}",
    ".node .support,.node .caption{opacity:0;pointer-events:none}"
    ".node .support{fill:none;stroke:var(--link);stroke-width:3}",
    ".graph svg:has(.node:is(:hover,:focus-within)) .edge{opacity:.08!important}",
    ".graph svg .node:is(:hover,:focus-within) .edge{stroke-width:2}",
    ".graph svg:has(.node) .node:is(:hover,:focus-within) :is(.edge,.support,.caption)"
    "{opacity:1!important}",
    "nav ol{display:flex;flex-wrap:wrap;gap:.4rem;margin:0 0 1.25rem;padding:0;list-style:none}",
    "nav li{padding:.2rem .8rem;background:var(--card);border:1px solid var(--tone,var(--line));"
    "border-radius:1rem}",
    "summary{color:var(--link);cursor:pointer}.paste{padding:.35rem .7rem;background:var(--wash)}",
    ".properties{width:100%}.properties td:last-child{width:60%}"
    ".properties pre{white-space:pre-wrap}.properties .soft:is(td){white-space:nowrap}"
    ".properties .verdict{margin:0;font-size:1em;vertical-align:0}",
    ".steps li{margin:.5rem 0}.rule{padding:0 .5em;border-radius:1em;background:var(--tint)}",
    "@media(max-width:40rem){header,section{padding:1rem .75rem}}",
    "@media print{body{max-width:none;padding:0}pre{white-space:pre-wrap}.graph "
    "label{display:none}}",
};

void report_style(Text *out) {
  for (size_t i = 0; i < COUNT_OF(RULES); i++)
    text_printf(out, "%s\n", RULES[i]);
}

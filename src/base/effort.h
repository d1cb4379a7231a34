// The one unit of work. It is counted and not timed, so that runs repeat.
#pragma once

// One unit is about a second of a typical core. Each engine converts its own steps to it.
typedef double Effort;

#pragma once

#include "plot/canvas/plot.h"

extern const QtlPlotClass qtl_lead_qt_plot;

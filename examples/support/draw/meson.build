# The page that `cdpp plot` draws. It needs cairo, and memory.c, message.c and text.c from above.
draw_sources = files(
  'axes.c',
  'canvas.c',
  'chart.c',
  'colour.c',
  'curves.c',
  'field.c',
  'layout.c',
  'lettering.c',
  'map.c',
  'page.c',
  'panels.c',
  'patterns.c',
  'pen.c',
  'portrait.c',
  'replace.c',
  'ticks.c',
)

#!/bin/sh
# Writes the guide's synthetic files in the current folder. It needs cdpp on the path.
set -eu

# Prints pattern,x,y with no header: draw SEED COUNT FAMILY OPTION...
draw() {
    seed=$1 count=$2
    shift 2
    cdpp family "$@" -o - | cdpp sample - --seed "$seed" -n "$count" | tail -n +2
}

height='function height(x, y) { return 20 + 4 * sin(x / 16) + y / 25 }'

awk "$height"' BEGIN {
    print "x,y,height"
    for (y = 2.5; y < 50; y += 5)
        for (x = 2.5; x < 100; x += 5)
            printf "%g,%g,%.1f\n", x, y, height(x, y)
}' >height.csv

# Regular trees, thinned so that their log intensity rises by 0.08 for each metre of height.
trees() {
    draw "$1" 1 bessel --intensity 0.025 --alpha 3.5 --shape 0 --window 0,100,0,50 |
        awk -F, -v seed="$1" "$height"'
            BEGIN { srand(seed); print "x,y" }
            rand() < exp(0.08 * (height($2, $3) - 26)) { printf "%.2f,%.2f\n", $2, $3 }'
}
trees 1 >trees.csv
trees 2 >second-plot.csv

printf '%s\n' x,y 0,0 70,0 85,20 60,50 0,50 >boundary.csv

# Old stands are nearly as regular as a DPP can be, and young ones repel only weakly.
{
    echo plot,stand,x,y
    draw 3 4 bessel --intensity 0.04 --alpha 2.75 --shape 0 --window 0,30,0,30 |
        awk -F, '{ printf "%d,old,%.2f,%.2f\n", $1, $2, $3 }'
    draw 4 4 gauss --intensity 0.05 --alpha 1.2 --window 0,30,0,30 |
        awk -F, '{ printf "%d,young,%.2f,%.2f\n", $1 + 4, $2, $3 }'
} >plots.csv

#!/bin/sh
# Prints data/hlism.sha256, given a folder that holds the binary usudb/ and cglalo.dat.
set -eu
export LC_ALL=C
cd "${1:?usage: hlism-checksums.sh FOLDER}"
head -n 801 cglalo.dat | sha256sum | sed 's/-$/cglalo.dat/'
cd usudb
sha256sum -- ???????.*

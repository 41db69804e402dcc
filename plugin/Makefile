# Builds the Graphviz layout plugin. `make install` and `make uninstall` ask for sudo if they need it.

PLUGIN_DIR ?= $(shell pkg-config --variable=libdir libgvc)/graphviz
CARGO_TARGET_DIR ?= $(abspath ../target)
# The dot of that Graphviz, and not a stand-in on PATH.
DOT ?= $(shell pkg-config --variable=prefix libgvc)/bin/dot
GRAPHVIZ_VERSION ?= $(shell pkg-config --modversion libgvc)
CFLAGS ?= -O2 -Wall -Wextra

# Graphviz loads only files that end in its plugin version, as its own do.
VERSION := $(shell ls $(PLUGIN_DIR) | sed -n 's/^libgvplugin_core\.so\.\([0-9]*\)$$/\1/p')
NAME := libgvplugin_mlvo.so.$(VERSION)
BUILD := $(CARGO_TARGET_DIR)/release
SUDO := $(shell test -w $(PLUGIN_DIR) || echo sudo)
REGISTER := $(SUDO) env GVBINDIR=$(PLUGIN_DIR) $(DOT) -c

ifeq ($(VERSION),)
$(error Found no Graphviz plugins in $(PLUGIN_DIR). Install Graphviz, its headers and pkg-config, or set PLUGIN_DIR)
endif

.PHONY: all install uninstall

# With --workspace, cargo reuses what it compiled for the command.
# With nodelete, the solver's idle threads keep their code if Graphviz unloads the plugin.
all:
	cargo build --release --locked --workspace --exclude mlvo-layout-fuzz --lib --target-dir $(CARGO_TARGET_DIR) $(CARGO_FLAGS)
	$(CC) $(CFLAGS) -DBUILT_FOR='"$(GRAPHVIZ_VERSION)"' -shared -fPIC -fvisibility=hidden \
		-o $(BUILD)/$(NAME) src/engine.c src/describe.c \
		$(BUILD)/libmlvo_plugin.a $(shell pkg-config --cflags --libs libgvc) -lm -lpthread -ldl \
		-Wl,--gc-sections,--exclude-libs,ALL,--strip-debug,-z,defs,-z,nodelete $(LDFLAGS)

install: all
	$(SUDO) install -m 644 $(BUILD)/$(NAME) $(PLUGIN_DIR)
	$(REGISTER)

uninstall:
	$(SUDO) rm -f $(PLUGIN_DIR)/$(NAME)
	$(REGISTER)

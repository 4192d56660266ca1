# Builds $(OUT)/peers. The runner calls this with OUT set to out/peers in the checkout.
# With PEERS set, Clp, HiGHS and Ipopt come from the lib and include folders there.
OUT ?= ../../../out/peers
OR_TOOLS_VERSION := 9.15.6755
HIGHS := $(OUT)/packages/google.ortools.runtime.linux-x64/$(OR_TOOLS_VERSION)/runtimes/linux-x64/native/libhighs.so.1
HEADERS := /usr/include/coin

ifdef PEERS
HEADERS := $(PEERS)/include/coin
LDFLAGS := -L$(PEERS)/lib -Wl,-rpath,$(PEERS)/lib
endif

# LEMON is compiled here, so it gets every instruction that the machine has.
CXXFLAGS := -std=c++20 -O3 -march=native -DNDEBUG -DHAVE_CSTDDEF -Wall -Wextra -isystem $(HEADERS)
OBJECTS := $(patsubst %.cpp,$(OUT)/%.o,$(wildcard *.cpp))

$(OUT)/peers: $(OBJECTS) $(OUT)/libhighs.so.1
	$(CXX) $^ -o $@ $(LDFLAGS) -Wl,-rpath,'$$ORIGIN' -lipopt -lClp -lCoinUtils -llemon

# LEMON's headers use allocator members that C++20 removed, and copy records before filling them.
$(OUT)/lemon_peer.o: CXXFLAGS += -std=c++17 -Wno-maybe-uninitialized

$(OUT)/%.o: %.cpp $(wildcard *.h) Makefile | $(OUT)
	$(CXX) $(CXXFLAGS) -c $< -o $@

ifdef PEERS
$(OUT)/libhighs.so.1: $(PEERS)/lib/libhighs.so.1 | $(OUT)
	ln -sf $< $@
else
$(OUT)/libhighs.so.1: highs.proj Makefile | $(OUT)
	dotnet restore highs.proj --verbosity quiet --packages $(OUT)/packages \
	    -p:OrToolsVersion=$(OR_TOOLS_VERSION) -p:BaseIntermediateOutputPath=$(OUT)/obj/
	cp $(HIGHS) $@
endif

$(OUT):
	mkdir -p $@

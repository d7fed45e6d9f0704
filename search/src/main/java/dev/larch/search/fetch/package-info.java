/** Turns ranked documents into hits. */
package dev.larch.search.fetch;

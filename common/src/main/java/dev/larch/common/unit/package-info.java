/** Sizes and durations, as the API writes them. */
package dev.larch.common.unit;

/** Threads, time and chance as things that are passed in; cancellation, the request scope and the budgets of heap. */
package dev.larch.common.concurrent;

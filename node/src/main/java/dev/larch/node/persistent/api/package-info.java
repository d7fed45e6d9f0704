/** The task API over running, persistent and finished tasks. */
package dev.larch.node.persistent.api;

/** Compiles Painless to a tree of closures. */
package dev.larch.script.painless;

/** Mustache templates. */
package dev.larch.script.mustache;

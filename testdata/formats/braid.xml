<?xml version="1.0"?>
<FREEALGEBRA>
  <vars>x,y,z</vars>
  <uptoDeg>7</uptoDeg>
  <basis>
    <ncpoly>y*x*y-z*y*z</ncpoly>
    <ncpoly>x*y*x-z*x*y</ncpoly>
    <ncpoly>z*x*z-y*z*x</ncpoly>
    <ncpoly>x^3+y^3+z^3+x*y*z</ncpoly>
  </basis>
  <Comment>The layout of a SymbolicData record.</Comment>
</FREEALGEBRA>

<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE Book SYSTEM "gapdoc.dtd">
<Book Name="lpgb">

<TitlePage>
<Title>lpgb</Title>
<Subtitle>Noncommutative Gröbner bases in GAP</Subtitle>
<Author></Author>
<Abstract>
This package answers questions about presented groups, monoids, semigroups, algebras and modules. It only converts.
The command <F>lpgb</F> computes, and must be on the PATH. It is started at the first question and ends with &GAP;.
Each object keeps its basis there, so a second question is usually quick. In a saved workspace the objects still work, but their bases are computed again.
</Abstract>
</TitlePage>

<TableOfContents/>

<Body>
<#Include SYSTEM "objects.xml">
<#Include SYSTEM "questions.xml">
<#Include SYSTEM "bases.xml">
</Body>

<TheIndex/>
</Book>

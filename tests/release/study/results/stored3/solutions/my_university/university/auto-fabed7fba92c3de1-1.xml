<?xml version="1.0" encoding="UTF-8"?>
<solution name="university" runtime="0" cores="1" technique="etp_exp" author="" institution="" country="">
  <class id="1" days="0101000" start="90" weeks="1111111111111111" room="2"><student id="2"/><student id="4"/><student id="12"/><student id="13"/><student id="14"/><student id="19"/><student id="20"/></class>
  <class id="2" days="0101000" start="198" weeks="1111111111111111" room="2"><student id="1"/><student id="6"/><student id="8"/><student id="10"/><student id="11"/><student id="15"/></class>
  <class id="3" days="0001000" start="114" weeks="1111111111111111" room="2"><student id="6"/><student id="10"/><student id="11"/><student id="15"/></class>
  <class id="4" days="0000100" start="90" weeks="1111111111111111" room="1"><student id="1"/><student id="8"/></class>
  <class id="5" days="1010000" start="174" weeks="1111111111111111" room="2"><student id="7"/><student id="13"/></class>
  <class id="6" days="1010000" start="186" weeks="1111111111111111" room="2"><student id="6"/><student id="8"/><student id="9"/><student id="15"/><student id="16"/><student id="17"/><student id="18"/></class>
  <class id="7" days="0100000" start="90" weeks="1111111111111111"></class>
  <class id="8" days="0100000" start="138" weeks="1111111111111111" room="3"><student id="6"/><student id="8"/><student id="9"/><student id="15"/><student id="18"/></class>
  <class id="9" days="1000000" start="138" weeks="1010101010101010" room="3"><student id="7"/><student id="13"/></class>
  <class id="10" days="1000000" start="90" weeks="1111111111111111" room="3"><student id="16"/><student id="17"/></class>
  <class id="11" days="1010000" start="174" weeks="1111111111111111" room="3"><student id="1"/><student id="2"/><student id="3"/><student id="4"/><student id="5"/><student id="8"/><student id="9"/><student id="10"/><student id="11"/><student id="12"/><student id="14"/><student id="15"/><student id="16"/><student id="17"/><student id="18"/><student id="19"/><student id="20"/></class>
  <class id="12" days="1010000" start="114" weeks="1111111111111111" room="2"><student id="3"/><student id="12"/><student id="17"/></class>
  <class id="13" days="1010000" start="90" weeks="1111111111111111" room="2"><student id="1"/><student id="2"/><student id="4"/><student id="5"/><student id="6"/><student id="7"/><student id="9"/><student id="10"/><student id="11"/><student id="13"/><student id="15"/><student id="18"/><student id="20"/></class>
  <class id="14" days="1010000" start="162" weeks="1111111100000000" room="3"><student id="1"/><student id="2"/><student id="3"/><student id="4"/><student id="5"/><student id="6"/><student id="7"/><student id="8"/><student id="9"/><student id="10"/><student id="11"/><student id="12"/><student id="13"/><student id="14"/><student id="15"/><student id="16"/><student id="17"/><student id="18"/><student id="19"/><student id="20"/></class>
  <class id="15" days="1010100" start="138" weeks="1111111111111111" room="2"><student id="2"/><student id="3"/><student id="4"/><student id="5"/><student id="12"/><student id="14"/><student id="19"/><student id="20"/></class>
</solution>

<?xml version="1.0" encoding="UTF-8"?>
<problem name="university" nrDays="7" slotsPerDay="288" nrWeeks="16">
  <optimization time="2" room="1" distribution="10" student="5"/>
  <rooms>
    <room id="1" capacity="23">
    </room>
    <room id="2" capacity="23">
      <unavailable days="0000100" start="114" weeks="1111111111111111" length="22"/>
    </room>
    <room id="3" capacity="23">
      <unavailable days="1000000" start="114" weeks="1111111111111111" length="22"/>
    </room>
  </rooms>
  <courses>
    <course id="1">
      <config id="1">
        <subpart id="1">
          <class id="1" limit="8">
            <room id="1" penalty="0"/>
            <room id="2" penalty="0"/>
            <room id="3" penalty="1"/>
            <time days="1010000" start="90" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="102" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="1010000" start="114" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="1010000" start="126" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="1010000" start="138" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="150" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010000" start="162" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010000" start="174" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="186" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="1010000" start="198" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="0101000" start="90" weeks="1111111111111111" length="15" penalty="0"/>
            <time days="0101000" start="108" weeks="1111111111111111" length="15" penalty="0"/>
            <time days="0101000" start="126" weeks="1111111111111111" length="15" penalty="0"/>
            <time days="0101000" start="144" weeks="1111111111111111" length="15" penalty="0"/>
            <time days="0101000" start="162" weeks="1111111111111111" length="15" penalty="4"/>
            <time days="0101000" start="180" weeks="1111111111111111" length="15" penalty="4"/>
            <time days="0101000" start="198" weeks="1111111111111111" length="15" penalty="8"/>
            <time days="1010100" start="90" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010100" start="102" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="1010100" start="114" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010100" start="138" weeks="1111111111111111" length="10" penalty="8"/>
            <time days="1010100" start="150" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010100" start="162" weeks="1111111111111111" length="10" penalty="8"/>
            <time days="1010100" start="174" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="1010100" start="186" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010100" start="198" weeks="1111111111111111" length="10" penalty="4"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="2">
      <config id="2">
        <subpart id="2">
          <class id="2" limit="7">
            <room id="1" penalty="0"/>
            <room id="2" penalty="0"/>
            <room id="3" penalty="0"/>
            <time days="1010000" start="90" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="1010000" start="102" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010000" start="114" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="1010000" start="126" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="1010000" start="138" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="1010000" start="150" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010000" start="162" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="1010000" start="186" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="1010000" start="198" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="0101000" start="90" weeks="1111111111111111" length="15" penalty="8"/>
            <time days="0101000" start="108" weeks="1111111111111111" length="15" penalty="1"/>
            <time days="0101000" start="126" weeks="1111111111111111" length="15" penalty="0"/>
            <time days="0101000" start="144" weeks="1111111111111111" length="15" penalty="4"/>
            <time days="0101000" start="162" weeks="1111111111111111" length="15" penalty="2"/>
            <time days="0101000" start="180" weeks="1111111111111111" length="15" penalty="8"/>
            <time days="0101000" start="198" weeks="1111111111111111" length="15" penalty="0"/>
            <time days="1010100" start="90" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="1010100" start="102" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010100" start="114" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010100" start="126" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010100" start="138" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="1010100" start="150" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010100" start="162" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010100" start="174" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010100" start="186" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010100" start="198" weeks="1111111111111111" length="10" penalty="1"/>
          </class>
        </subpart>
        <subpart id="3">
          <class id="3" limit="4" parent="2">
            <room id="1" penalty="4"/>
            <room id="2" penalty="0"/>
            <room id="3" penalty="0"/>
            <time days="1000000" start="90" weeks="1111111111111111" length="22" penalty="2"/>
            <time days="1000000" start="114" weeks="1111111111111111" length="22" penalty="0"/>
            <time days="1000000" start="186" weeks="1111111111111111" length="22" penalty="4"/>
            <time days="0100000" start="90" weeks="1111111111111111" length="22" penalty="0"/>
            <time days="0100000" start="114" weeks="1111111111111111" length="22" penalty="4"/>
            <time days="0100000" start="138" weeks="1111111111111111" length="22" penalty="4"/>
            <time days="0100000" start="162" weeks="1111111111111111" length="22" penalty="0"/>
            <time days="0100000" start="186" weeks="1111111111111111" length="22" penalty="4"/>
            <time days="0010000" start="90" weeks="1111111111111111" length="22" penalty="0"/>
            <time days="0010000" start="114" weeks="1111111111111111" length="22" penalty="0"/>
            <time days="0010000" start="186" weeks="1111111111111111" length="22" penalty="0"/>
            <time days="0001000" start="90" weeks="1111111111111111" length="22" penalty="1"/>
            <time days="0001000" start="114" weeks="1111111111111111" length="22" penalty="0"/>
            <time days="0001000" start="138" weeks="1111111111111111" length="22" penalty="0"/>
            <time days="0001000" start="162" weeks="1111111111111111" length="22" penalty="2"/>
            <time days="0001000" start="186" weeks="1111111111111111" length="22" penalty="4"/>
            <time days="0000100" start="90" weeks="1111111111111111" length="22" penalty="1"/>
            <time days="0000100" start="114" weeks="1111111111111111" length="22" penalty="4"/>
            <time days="0000100" start="186" weeks="1111111111111111" length="22" penalty="2"/>
          </class>
          <class id="4" limit="4" parent="2">
            <room id="1" penalty="0"/>
            <room id="2" penalty="0"/>
            <room id="3" penalty="2"/>
            <time days="1000000" start="90" weeks="1111111111111111" length="22" penalty="0"/>
            <time days="1000000" start="114" weeks="1111111111111111" length="22" penalty="4"/>
            <time days="1000000" start="186" weeks="1111111111111111" length="22" penalty="8"/>
            <time days="0100000" start="90" weeks="1111111111111111" length="22" penalty="4"/>
            <time days="0100000" start="114" weeks="1111111111111111" length="22" penalty="1"/>
            <time days="0100000" start="138" weeks="1111111111111111" length="22" penalty="1"/>
            <time days="0100000" start="162" weeks="1111111111111111" length="22" penalty="1"/>
            <time days="0100000" start="186" weeks="1111111111111111" length="22" penalty="4"/>
            <time days="0010000" start="90" weeks="1111111111111111" length="22" penalty="4"/>
            <time days="0010000" start="114" weeks="1111111111111111" length="22" penalty="1"/>
            <time days="0010000" start="186" weeks="1111111111111111" length="22" penalty="0"/>
            <time days="0001000" start="90" weeks="1111111111111111" length="22" penalty="0"/>
            <time days="0001000" start="114" weeks="1111111111111111" length="22" penalty="8"/>
            <time days="0001000" start="138" weeks="1111111111111111" length="22" penalty="8"/>
            <time days="0001000" start="162" weeks="1111111111111111" length="22" penalty="0"/>
            <time days="0001000" start="186" weeks="1111111111111111" length="22" penalty="2"/>
            <time days="0000100" start="90" weeks="1111111111111111" length="22" penalty="0"/>
            <time days="0000100" start="114" weeks="1111111111111111" length="22" penalty="1"/>
            <time days="0000100" start="186" weeks="1111111111111111" length="22" penalty="1"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="3">
      <config id="3">
        <subpart id="4">
          <class id="5" limit="4">
            <room id="1" penalty="4"/>
            <room id="2" penalty="0"/>
            <room id="3" penalty="4"/>
            <time days="1010000" start="90" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="102" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010000" start="114" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="1010000" start="126" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="1010000" start="138" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="1010000" start="150" weeks="1111111111111111" length="10" penalty="8"/>
            <time days="1010000" start="162" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="1010000" start="174" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="186" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="198" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="0101000" start="90" weeks="1111111111111111" length="15" penalty="0"/>
            <time days="0101000" start="108" weeks="1111111111111111" length="15" penalty="4"/>
            <time days="0101000" start="126" weeks="1111111111111111" length="15" penalty="0"/>
            <time days="0101000" start="144" weeks="1111111111111111" length="15" penalty="1"/>
            <time days="0101000" start="162" weeks="1111111111111111" length="15" penalty="1"/>
            <time days="0101000" start="180" weeks="1111111111111111" length="15" penalty="0"/>
            <time days="0101000" start="198" weeks="1111111111111111" length="15" penalty="1"/>
            <time days="1010100" start="90" weeks="1111111111111111" length="10" penalty="8"/>
            <time days="1010100" start="114" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010100" start="126" weeks="1111111111111111" length="10" penalty="8"/>
            <time days="1010100" start="138" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010100" start="150" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010100" start="162" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="1010100" start="174" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010100" start="186" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010100" start="198" weeks="1111111111111111" length="10" penalty="2"/>
          </class>
          <class id="6" limit="7">
            <room id="1" penalty="0"/>
            <room id="2" penalty="0"/>
            <room id="3" penalty="1"/>
            <time days="1010000" start="90" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="102" weeks="1111111111111111" length="10" penalty="8"/>
            <time days="1010000" start="114" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="1010000" start="126" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="138" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="150" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="1010000" start="162" weeks="1111111111111111" length="10" penalty="8"/>
            <time days="1010000" start="174" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="186" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="198" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="0101000" start="90" weeks="1111111111111111" length="15" penalty="1"/>
            <time days="0101000" start="108" weeks="1111111111111111" length="15" penalty="0"/>
            <time days="0101000" start="126" weeks="1111111111111111" length="15" penalty="4"/>
            <time days="0101000" start="144" weeks="1111111111111111" length="15" penalty="2"/>
            <time days="0101000" start="162" weeks="1111111111111111" length="15" penalty="8"/>
            <time days="0101000" start="180" weeks="1111111111111111" length="15" penalty="1"/>
            <time days="0101000" start="198" weeks="1111111111111111" length="15" penalty="0"/>
            <time days="1010100" start="90" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010100" start="102" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="1010100" start="114" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="1010100" start="126" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010100" start="138" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="1010100" start="150" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010100" start="162" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="1010100" start="186" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010100" start="198" weeks="1111111111111111" length="10" penalty="0"/>
          </class>
        </subpart>
        <subpart id="5">
          <class id="7" limit="2" parent="5" room="false">
            <time days="1000000" start="90" weeks="1111111111111111" length="22" penalty="1"/>
            <time days="1000000" start="114" weeks="1111111111111111" length="22" penalty="8"/>
            <time days="1000000" start="138" weeks="1111111111111111" length="22" penalty="2"/>
            <time days="1000000" start="162" weeks="1111111111111111" length="22" penalty="8"/>
            <time days="1000000" start="186" weeks="1111111111111111" length="22" penalty="0"/>
            <time days="0100000" start="90" weeks="1111111111111111" length="22" penalty="0"/>
            <time days="0100000" start="114" weeks="1111111111111111" length="22" penalty="8"/>
            <time days="0100000" start="138" weeks="1111111111111111" length="22" penalty="1"/>
            <time days="0010000" start="90" weeks="1111111111111111" length="22" penalty="4"/>
            <time days="0010000" start="114" weeks="1111111111111111" length="22" penalty="4"/>
            <time days="0010000" start="138" weeks="1111111111111111" length="22" penalty="2"/>
            <time days="0010000" start="162" weeks="1111111111111111" length="22" penalty="0"/>
            <time days="0010000" start="186" weeks="1111111111111111" length="22" penalty="1"/>
            <time days="0001000" start="90" weeks="1111111111111111" length="22" penalty="0"/>
            <time days="0001000" start="114" weeks="1111111111111111" length="22" penalty="4"/>
            <time days="0001000" start="138" weeks="1111111111111111" length="22" penalty="2"/>
            <time days="0000100" start="90" weeks="1111111111111111" length="22" penalty="4"/>
            <time days="0000100" start="114" weeks="1111111111111111" length="22" penalty="0"/>
            <time days="0000100" start="138" weeks="1111111111111111" length="22" penalty="8"/>
            <time days="0000100" start="162" weeks="1111111111111111" length="22" penalty="0"/>
            <time days="0000100" start="186" weeks="1111111111111111" length="22" penalty="0"/>
          </class>
          <class id="8" limit="5" parent="6">
            <room id="1" penalty="0"/>
            <room id="2" penalty="0"/>
            <room id="3" penalty="0"/>
            <time days="0100000" start="138" weeks="1111111111111111" length="22" penalty="0"/>
          </class>
          <class id="9" limit="3" parent="5">
            <room id="1" penalty="2"/>
            <room id="2" penalty="8"/>
            <room id="3" penalty="0"/>
            <time days="1000000" start="90" weeks="1010101010101010" length="22" penalty="0"/>
            <time days="1000000" start="114" weeks="1010101010101010" length="22" penalty="1"/>
            <time days="1000000" start="138" weeks="1010101010101010" length="22" penalty="0"/>
            <time days="1000000" start="162" weeks="1010101010101010" length="22" penalty="2"/>
            <time days="1000000" start="186" weeks="1010101010101010" length="22" penalty="0"/>
            <time days="0100000" start="90" weeks="1010101010101010" length="22" penalty="0"/>
            <time days="0100000" start="114" weeks="1010101010101010" length="22" penalty="1"/>
            <time days="0100000" start="138" weeks="1010101010101010" length="22" penalty="0"/>
            <time days="0010000" start="90" weeks="1010101010101010" length="22" penalty="0"/>
            <time days="0010000" start="114" weeks="1010101010101010" length="22" penalty="8"/>
            <time days="0010000" start="138" weeks="1010101010101010" length="22" penalty="1"/>
            <time days="0010000" start="162" weeks="1010101010101010" length="22" penalty="4"/>
            <time days="0010000" start="186" weeks="1010101010101010" length="22" penalty="8"/>
            <time days="0001000" start="90" weeks="1010101010101010" length="22" penalty="0"/>
            <time days="0001000" start="114" weeks="1010101010101010" length="22" penalty="2"/>
            <time days="0001000" start="138" weeks="1010101010101010" length="22" penalty="8"/>
            <time days="0000100" start="90" weeks="1010101010101010" length="22" penalty="4"/>
            <time days="0000100" start="114" weeks="1010101010101010" length="22" penalty="4"/>
            <time days="0000100" start="138" weeks="1010101010101010" length="22" penalty="2"/>
            <time days="0000100" start="162" weeks="1010101010101010" length="22" penalty="2"/>
            <time days="0000100" start="186" weeks="1010101010101010" length="22" penalty="1"/>
          </class>
          <class id="10" limit="3" parent="6">
            <room id="1" penalty="1"/>
            <room id="2" penalty="4"/>
            <room id="3" penalty="0"/>
            <time days="1000000" start="90" weeks="1111111111111111" length="22" penalty="2"/>
            <time days="1000000" start="162" weeks="1111111111111111" length="22" penalty="4"/>
            <time days="1000000" start="186" weeks="1111111111111111" length="22" penalty="2"/>
            <time days="0100000" start="90" weeks="1111111111111111" length="22" penalty="1"/>
            <time days="0100000" start="114" weeks="1111111111111111" length="22" penalty="8"/>
            <time days="0100000" start="138" weeks="1111111111111111" length="22" penalty="4"/>
            <time days="0100000" start="162" weeks="1111111111111111" length="22" penalty="1"/>
            <time days="0100000" start="186" weeks="1111111111111111" length="22" penalty="0"/>
            <time days="0010000" start="90" weeks="1111111111111111" length="22" penalty="8"/>
            <time days="0010000" start="162" weeks="1111111111111111" length="22" penalty="1"/>
            <time days="0010000" start="186" weeks="1111111111111111" length="22" penalty="8"/>
            <time days="0001000" start="90" weeks="1111111111111111" length="22" penalty="0"/>
            <time days="0001000" start="114" weeks="1111111111111111" length="22" penalty="8"/>
            <time days="0001000" start="138" weeks="1111111111111111" length="22" penalty="2"/>
            <time days="0001000" start="162" weeks="1111111111111111" length="22" penalty="0"/>
            <time days="0001000" start="186" weeks="1111111111111111" length="22" penalty="2"/>
            <time days="0000100" start="90" weeks="1111111111111111" length="22" penalty="2"/>
            <time days="0000100" start="114" weeks="1111111111111111" length="22" penalty="8"/>
            <time days="0000100" start="138" weeks="1111111111111111" length="22" penalty="1"/>
            <time days="0000100" start="162" weeks="1111111111111111" length="22" penalty="2"/>
            <time days="0000100" start="186" weeks="1111111111111111" length="22" penalty="2"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="4">
      <config id="4">
        <subpart id="6">
          <class id="11" limit="19">
            <room id="1" penalty="0"/>
            <room id="2" penalty="1"/>
            <room id="3" penalty="0"/>
            <time days="1010000" start="102" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="1010000" start="114" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="126" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010000" start="138" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="150" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="162" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="174" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="186" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="1010000" start="198" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="0101000" start="90" weeks="1111111111111111" length="15" penalty="0"/>
            <time days="0101000" start="108" weeks="1111111111111111" length="15" penalty="1"/>
            <time days="0101000" start="126" weeks="1111111111111111" length="15" penalty="0"/>
            <time days="0101000" start="144" weeks="1111111111111111" length="15" penalty="8"/>
            <time days="0101000" start="162" weeks="1111111111111111" length="15" penalty="2"/>
            <time days="0101000" start="180" weeks="1111111111111111" length="15" penalty="0"/>
            <time days="0101000" start="198" weeks="1111111111111111" length="15" penalty="2"/>
            <time days="1010100" start="90" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="1010100" start="102" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010100" start="114" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010100" start="126" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="1010100" start="138" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="1010100" start="150" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010100" start="162" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010100" start="174" weeks="1111111111111111" length="10" penalty="8"/>
            <time days="1010100" start="186" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="1010100" start="198" weeks="1111111111111111" length="10" penalty="0"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="5">
      <config id="5">
        <subpart id="7">
          <class id="12" limit="4">
            <room id="1" penalty="8"/>
            <room id="2" penalty="0"/>
            <room id="3" penalty="0"/>
            <time days="1010000" start="90" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="102" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010000" start="114" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="126" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="1010000" start="138" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010000" start="150" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="1010000" start="162" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010000" start="174" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="1010000" start="186" weeks="1111111111111111" length="10" penalty="8"/>
            <time days="1010000" start="198" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="0101000" start="90" weeks="1111111111111111" length="15" penalty="0"/>
            <time days="0101000" start="108" weeks="1111111111111111" length="15" penalty="1"/>
            <time days="0101000" start="126" weeks="1111111111111111" length="15" penalty="2"/>
            <time days="0101000" start="144" weeks="1111111111111111" length="15" penalty="4"/>
            <time days="0101000" start="162" weeks="1111111111111111" length="15" penalty="0"/>
            <time days="0101000" start="180" weeks="1111111111111111" length="15" penalty="1"/>
            <time days="0101000" start="198" weeks="1111111111111111" length="15" penalty="4"/>
            <time days="1010100" start="102" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="1010100" start="114" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010100" start="126" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010100" start="138" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010100" start="150" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010100" start="162" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010100" start="174" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010100" start="186" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="1010100" start="198" weeks="1111111111111111" length="10" penalty="1"/>
          </class>
          <class id="13" limit="15">
            <room id="1" penalty="0"/>
            <room id="2" penalty="0"/>
            <room id="3" penalty="8"/>
            <time days="1010000" start="90" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="102" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="114" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="1010000" start="126" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010000" start="138" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="150" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="162" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="1010000" start="174" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="1010000" start="186" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010000" start="198" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="0101000" start="90" weeks="1111111111111111" length="15" penalty="0"/>
            <time days="0101000" start="108" weeks="1111111111111111" length="15" penalty="2"/>
            <time days="0101000" start="126" weeks="1111111111111111" length="15" penalty="8"/>
            <time days="0101000" start="144" weeks="1111111111111111" length="15" penalty="0"/>
            <time days="0101000" start="162" weeks="1111111111111111" length="15" penalty="0"/>
            <time days="0101000" start="180" weeks="1111111111111111" length="15" penalty="0"/>
            <time days="0101000" start="198" weeks="1111111111111111" length="15" penalty="0"/>
            <time days="1010100" start="90" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010100" start="114" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="1010100" start="126" weeks="1111111111111111" length="10" penalty="8"/>
            <time days="1010100" start="138" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="1010100" start="150" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="1010100" start="162" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010100" start="174" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010100" start="186" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010100" start="198" weeks="1111111111111111" length="10" penalty="1"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="6">
      <config id="6">
        <subpart id="8">
          <class id="14" limit="23">
            <room id="1" penalty="0"/>
            <room id="2" penalty="0"/>
            <room id="3" penalty="0"/>
            <time days="1010000" start="90" weeks="1111111100000000" length="10" penalty="0"/>
            <time days="1010000" start="102" weeks="1111111100000000" length="10" penalty="8"/>
            <time days="1010000" start="114" weeks="1111111100000000" length="10" penalty="0"/>
            <time days="1010000" start="126" weeks="1111111100000000" length="10" penalty="1"/>
            <time days="1010000" start="138" weeks="1111111100000000" length="10" penalty="0"/>
            <time days="1010000" start="150" weeks="1111111100000000" length="10" penalty="2"/>
            <time days="1010000" start="162" weeks="1111111100000000" length="10" penalty="0"/>
            <time days="1010000" start="174" weeks="1111111100000000" length="10" penalty="0"/>
            <time days="1010000" start="186" weeks="1111111100000000" length="10" penalty="1"/>
            <time days="1010000" start="198" weeks="1111111100000000" length="10" penalty="0"/>
            <time days="0101000" start="90" weeks="1111111100000000" length="15" penalty="2"/>
            <time days="0101000" start="108" weeks="1111111100000000" length="15" penalty="4"/>
            <time days="0101000" start="126" weeks="1111111100000000" length="15" penalty="8"/>
            <time days="0101000" start="144" weeks="1111111100000000" length="15" penalty="0"/>
            <time days="0101000" start="162" weeks="1111111100000000" length="15" penalty="0"/>
            <time days="0101000" start="180" weeks="1111111100000000" length="15" penalty="4"/>
            <time days="0101000" start="198" weeks="1111111100000000" length="15" penalty="1"/>
            <time days="1010100" start="90" weeks="1111111100000000" length="10" penalty="0"/>
            <time days="1010100" start="102" weeks="1111111100000000" length="10" penalty="2"/>
            <time days="1010100" start="114" weeks="1111111100000000" length="10" penalty="0"/>
            <time days="1010100" start="138" weeks="1111111100000000" length="10" penalty="8"/>
            <time days="1010100" start="150" weeks="1111111100000000" length="10" penalty="8"/>
            <time days="1010100" start="162" weeks="1111111100000000" length="10" penalty="0"/>
            <time days="1010100" start="174" weeks="1111111100000000" length="10" penalty="4"/>
            <time days="1010100" start="186" weeks="1111111100000000" length="10" penalty="4"/>
            <time days="1010100" start="198" weeks="1111111100000000" length="10" penalty="8"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="7">
      <config id="7">
        <subpart id="9">
          <class id="15" limit="9">
            <room id="1" penalty="0"/>
            <room id="2" penalty="0"/>
            <room id="3" penalty="8"/>
            <time days="1010000" start="90" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="102" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="1010000" start="114" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="1010000" start="126" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="1010000" start="138" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010000" start="150" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="162" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010000" start="174" weeks="1111111111111111" length="10" penalty="8"/>
            <time days="1010000" start="186" weeks="1111111111111111" length="10" penalty="4"/>
            <time days="1010000" start="198" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="0101000" start="90" weeks="1111111111111111" length="15" penalty="8"/>
            <time days="0101000" start="108" weeks="1111111111111111" length="15" penalty="2"/>
            <time days="0101000" start="126" weeks="1111111111111111" length="15" penalty="2"/>
            <time days="0101000" start="144" weeks="1111111111111111" length="15" penalty="1"/>
            <time days="0101000" start="162" weeks="1111111111111111" length="15" penalty="8"/>
            <time days="0101000" start="180" weeks="1111111111111111" length="15" penalty="8"/>
            <time days="1010100" start="90" weeks="1111111111111111" length="10" penalty="8"/>
            <time days="1010100" start="102" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010100" start="114" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010100" start="126" weeks="1111111111111111" length="10" penalty="1"/>
            <time days="1010100" start="138" weeks="1111111111111111" length="10" penalty="0"/>
            <time days="1010100" start="150" weeks="1111111111111111" length="10" penalty="8"/>
            <time days="1010100" start="162" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="1010100" start="174" weeks="1111111111111111" length="10" penalty="8"/>
            <time days="1010100" start="186" weeks="1111111111111111" length="10" penalty="2"/>
            <time days="1010100" start="198" weeks="1111111111111111" length="10" penalty="0"/>
          </class>
        </subpart>
      </config>
    </course>
  </courses>
  <distributions>
    <distribution type="SameStart" penalty="1"><class id="4"/><class id="10"/></distribution>
    <distribution type="SameTime" penalty="1"><class id="8"/><class id="9"/></distribution>
    <distribution type="DifferentTime" penalty="4"><class id="6"/><class id="15"/></distribution>
    <distribution type="SameDays" penalty="4"><class id="15"/><class id="14"/></distribution>
    <distribution type="DifferentDays" penalty="1"><class id="3"/><class id="7"/></distribution>
    <distribution type="SameWeeks" required="true"><class id="10"/><class id="11"/></distribution>
    <distribution type="SameRoom" required="true"><class id="14"/><class id="11"/></distribution>
    <distribution type="DifferentRoom" penalty="4"><class id="13"/><class id="4"/></distribution>
    <distribution type="Overlap" required="true"><class id="7"/><class id="1"/></distribution>
    <distribution type="NotOverlap" required="true"><class id="2"/><class id="1"/><class id="6"/><class id="14"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="9"/><class id="13"/><class id="5"/><class id="7"/></distribution>
    <distribution type="Precedence" required="true"><class id="6"/><class id="3"/></distribution>
    <distribution type="WorkDay(84)" required="true"><class id="7"/><class id="12"/></distribution>
    <distribution type="MinGap(12)" required="true"><class id="9"/><class id="5"/></distribution>
    <distribution type="MaxDays(3)" required="true"><class id="13"/><class id="9"/><class id="5"/><class id="8"/></distribution>
    <distribution type="MaxDayLoad(44)" penalty="4"><class id="13"/><class id="15"/><class id="9"/><class id="3"/></distribution>
    <distribution type="MaxBreaks(1,6)" required="true"><class id="8"/><class id="7"/><class id="1"/><class id="4"/></distribution>
    <distribution type="MaxBlock(48,6)" required="true"><class id="5"/><class id="12"/><class id="4"/><class id="14"/></distribution>
    <distribution type="SameStart" penalty="1"><class id="13"/><class id="10"/></distribution>
    <distribution type="SameTime" required="true"><class id="1"/><class id="7"/></distribution>
    <distribution type="DifferentTime" penalty="4"><class id="3"/><class id="10"/></distribution>
    <distribution type="SameDays" required="true"><class id="14"/><class id="6"/></distribution>
    <distribution type="DifferentDays" required="true"><class id="7"/><class id="5"/></distribution>
    <distribution type="SameWeeks" required="true"><class id="3"/><class id="8"/></distribution>
    <distribution type="SameRoom" required="true"><class id="6"/><class id="13"/></distribution>
    <distribution type="DifferentRoom" penalty="1"><class id="15"/><class id="11"/></distribution>
    <distribution type="Overlap" required="true"><class id="5"/><class id="11"/></distribution>
    <distribution type="NotOverlap" required="true"><class id="12"/><class id="6"/><class id="2"/><class id="8"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="8"/><class id="12"/><class id="13"/><class id="2"/></distribution>
    <distribution type="Precedence" required="true"><class id="13"/><class id="11"/></distribution>
    <distribution type="WorkDay(84)" required="true"><class id="8"/><class id="7"/></distribution>
    <distribution type="MinGap(12)" penalty="1"><class id="10"/><class id="4"/></distribution>
    <distribution type="MaxDays(3)" penalty="4"><class id="14"/><class id="12"/><class id="4"/><class id="10"/></distribution>
    <distribution type="MaxDayLoad(44)" penalty="1"><class id="13"/><class id="3"/><class id="10"/><class id="12"/></distribution>
    <distribution type="MaxBreaks(1,6)" required="true"><class id="2"/><class id="10"/><class id="12"/><class id="3"/></distribution>
    <distribution type="MaxBlock(48,6)" required="true"><class id="7"/><class id="5"/><class id="1"/><class id="4"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="8"/><class id="4"/><class id="12"/><class id="13"/></distribution>
    <distribution type="SameAttendees" penalty="4"><class id="4"/><class id="8"/><class id="6"/><class id="7"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="9"/><class id="11"/><class id="3"/><class id="4"/></distribution>
    <distribution type="SameAttendees" penalty="4"><class id="3"/><class id="4"/><class id="8"/><class id="14"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="5"/><class id="2"/><class id="8"/><class id="3"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="7"/><class id="5"/><class id="14"/><class id="8"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="4"/><class id="15"/><class id="14"/><class id="10"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="1"/><class id="4"/><class id="15"/><class id="8"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="4"/><class id="12"/><class id="5"/><class id="14"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="1"/><class id="10"/><class id="5"/><class id="6"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="8"/><class id="2"/><class id="7"/><class id="3"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="2"/><class id="5"/><class id="14"/><class id="3"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="10"/><class id="6"/><class id="8"/><class id="14"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="13"/><class id="3"/><class id="8"/><class id="2"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="13"/><class id="11"/><class id="14"/><class id="9"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="14"/><class id="6"/><class id="10"/><class id="4"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="15"/><class id="3"/><class id="2"/><class id="5"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="2"/><class id="13"/><class id="15"/><class id="12"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="5"/><class id="6"/><class id="4"/><class id="15"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="13"/><class id="5"/><class id="6"/><class id="15"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="8"/><class id="6"/><class id="14"/><class id="13"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="2"/><class id="13"/><class id="14"/><class id="15"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="1"/><class id="15"/><class id="5"/><class id="10"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="14"/><class id="4"/><class id="8"/><class id="1"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="10"/><class id="8"/><class id="5"/><class id="12"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="7"/><class id="3"/><class id="2"/><class id="14"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="13"/><class id="11"/><class id="12"/><class id="15"/></distribution>
    <distribution type="SameAttendees" penalty="1"><class id="7"/><class id="5"/><class id="9"/><class id="14"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="4"/><class id="15"/><class id="10"/><class id="6"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="15"/><class id="12"/><class id="2"/><class id="8"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="11"/><class id="13"/><class id="14"/><class id="3"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="14"/><class id="10"/><class id="7"/><class id="2"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="14"/><class id="4"/><class id="13"/><class id="2"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="3"/><class id="4"/><class id="13"/><class id="8"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="8"/><class id="1"/><class id="9"/><class id="14"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="6"/><class id="11"/><class id="15"/><class id="10"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="8"/><class id="6"/><class id="4"/><class id="11"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="12"/><class id="4"/><class id="6"/><class id="13"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="9"/><class id="11"/><class id="3"/><class id="7"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="9"/><class id="10"/><class id="3"/><class id="11"/></distribution>
  </distributions>
  <students>
    <student id="1"><course id="5"/><course id="4"/><course id="2"/><course id="6"/></student>
    <student id="2"><course id="7"/><course id="5"/><course id="4"/><course id="1"/><course id="6"/></student>
    <student id="3"><course id="5"/><course id="7"/><course id="4"/><course id="6"/></student>
    <student id="4"><course id="7"/><course id="5"/><course id="1"/><course id="6"/><course id="4"/></student>
    <student id="5"><course id="7"/><course id="5"/><course id="6"/><course id="4"/></student>
    <student id="6"><course id="3"/><course id="2"/><course id="5"/><course id="6"/></student>
    <student id="7"><course id="3"/><course id="5"/><course id="6"/></student>
    <student id="8"><course id="3"/><course id="4"/><course id="6"/><course id="2"/></student>
    <student id="9"><course id="3"/><course id="4"/><course id="5"/><course id="6"/></student>
    <student id="10"><course id="2"/><course id="6"/><course id="5"/><course id="4"/></student>
    <student id="11"><course id="2"/><course id="6"/><course id="5"/><course id="4"/></student>
    <student id="12"><course id="7"/><course id="1"/><course id="6"/><course id="5"/><course id="4"/></student>
    <student id="13"><course id="3"/><course id="6"/><course id="1"/><course id="5"/></student>
    <student id="14"><course id="1"/><course id="7"/><course id="4"/><course id="6"/></student>
    <student id="15"><course id="3"/><course id="5"/><course id="4"/><course id="2"/><course id="6"/></student>
    <student id="16"><course id="3"/><course id="6"/><course id="4"/></student>
    <student id="17"><course id="5"/><course id="3"/><course id="4"/><course id="6"/></student>
    <student id="18"><course id="3"/><course id="5"/><course id="4"/><course id="6"/></student>
    <student id="19"><course id="4"/><course id="1"/><course id="6"/><course id="7"/></student>
    <student id="20"><course id="6"/><course id="5"/><course id="7"/><course id="4"/><course id="1"/></student>
  </students>
</problem>
